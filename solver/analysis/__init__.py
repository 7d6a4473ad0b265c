"""What is worked out from the motion: extremes, centres, loop and input-output equations."""
