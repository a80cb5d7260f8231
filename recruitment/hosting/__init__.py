"""The processes that run Rightseat: the web server, the worker and what keeps them going."""
