"""How long do the units last?"""
