INSTALLED_APPS = ["recruitment"]
