"""Tests of fit, and measures of what an answer rests on."""
