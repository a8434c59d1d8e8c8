"""Which links lift any multigraph to any connectivity, and what proves their cost?"""
