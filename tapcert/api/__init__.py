"""The functions and result types that `tapcert` exports."""
