"""`python -m chromesh` is the command, also where pip's scripts are not on the path."""

from ._launch import command

command()
