"""The hand methods that stand beside our answers. Each is a pure function, in kN, m and kPa."""
