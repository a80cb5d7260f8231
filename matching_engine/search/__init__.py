"""The harmony search and its compiled kernels. Importing any module here loads numba."""
