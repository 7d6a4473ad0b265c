"""Edits: functions from one mechanism to the next."""
