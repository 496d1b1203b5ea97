"""irlib"""
