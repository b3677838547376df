"""The steel of a shaft and a pad, to a code. It knows their forces, and nothing of the ground.

Units are kN, m and kPa, and push is positive.
"""
