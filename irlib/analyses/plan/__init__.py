"""How many units must be tested, and for how long?"""
