"""The types of joint, other than the pin: one module for each."""
