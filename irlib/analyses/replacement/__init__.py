"""At what age should a unit be replaced, before it fails?"""
