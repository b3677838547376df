"""Elements, joints, assembly and the elastic solve."""
