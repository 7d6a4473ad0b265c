"""The words for each type of joint."""

from graphics.text.blocks import Block
from graphics.text.display import Display
from graphics.text.joints.cam import CamWords
from graphics.text.joints.cord import CordWords
from graphics.text.joints.rolling import RollingWords
from graphics.text.joints.slider import SliderWords
from graphics.text.joints.words import JointWords
from solver.model.motion import Motion

WORDS: dict[str, JointWords] = {
    "slider": SliderWords(),
    "rolling": RollingWords(),
    "cam": CamWords(),
    "cord": CordWords(),
}


def worked_joints(motion: Motion, display: Display) -> list[Block]:
    parts = motion.mechanism.pairs
    return [block for kind, name in parts for block in WORDS[kind].worked(motion, name, display)]
