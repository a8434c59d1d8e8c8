"""What must hold when any connectivity is asked of any multigraph?"""
