"""The release, and the newest case format that it reads."""

VERSION = "0.3.0"
FORMAT = 1
