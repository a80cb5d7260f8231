from django.urls import include, path

FAMILIES = [
    "accounts",
    "operations",
    "rounds",
    "entry",
    "imports",
    "links",
    "runs",
    "results",
    "decisions",
    "records",
]

urlpatterns = [path("", include(f"recruitment.urls.{family}")) for family in FAMILIES]
