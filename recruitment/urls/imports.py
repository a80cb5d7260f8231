from django.urls import path

from recruitment.urls.prefixes import ROUND
from recruitment.views import imports

IMPORT = "imports/<int:key>/"

urlpatterns = [
    path("rounds/import/", imports.upload_files, name="import-round"),
    path("rounds/template.xlsx", imports.template, name="template"),
    path(ROUND + "import/", imports.upload_files, name="import"),
    path(ROUND + "template.xlsx", imports.template, name="round-template"),
    path(ROUND + "round.xlsx", imports.round_file, name="round-file"),
    path(IMPORT, imports.review, name="import-review"),
    path(IMPORT + "mapping/", imports.mapping, name="import-mapping"),
    path(IMPORT + "changes.csv", imports.all_changes, name="import-changes"),
    path(IMPORT + "save/", imports.save, name="save-import"),
    path(IMPORT + "retry/", imports.retry, name="retry-import"),
    path(IMPORT + "discard/", imports.discard, name="discard-import"),
]
