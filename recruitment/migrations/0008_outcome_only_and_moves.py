"""Keep published links to what they showed, and remember the offers that people move up from.

Also flag unfinished marks, and let a large round's shortlist count first choices only.
"""

from django.apps.registry import Apps
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def keep_to_the_outcome(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Flag what was published without terms: nobody agreed to scores or replies on those links."""
    sign_offs = apps.get_model("recruitment", "SignOff").objects
    published = sign_offs.using(schema_editor.connection.alias).exclude(published_at=None)
    published.filter(reply_by=None, publishes_scores=False).update(outcome_only=True)


class Migration(migrations.Migration):
    dependencies = [("recruitment", "0007_jobs_access_and_mail")]

    operations = [
        migrations.AlterField(
            model_name="offerreply",
            name="status",
            field=models.CharField(
                choices=[
                    ("open", "No reply yet"),
                    ("accepted", "Accepted"),
                    ("declined", "Declined"),
                    ("withdrawn", "Left the round"),
                    ("taken_back", "Taken back"),
                    ("lapsed", "Lapsed"),
                ],
                db_column="answer",
                max_length=16,
            ),
        ),
        migrations.AddField("signoff", "given_up", models.JSONField(default=dict)),
        migrations.AddField("signoff", "put_back", models.JSONField(default=dict)),
        migrations.AddField("signoff", "outcome_only", models.BooleanField(default=False)),
        migrations.AddField("shortlisttask", "first_choices", models.BooleanField(default=False)),
        migrations.AddField(
            "mark", "is_unfinished", models.BooleanField(default=False, db_default=False)
        ),
        migrations.AddIndex(
            "mark",
            models.Index(
                fields=["part"], condition=models.Q(is_unfinished=True), name="unfinished_marks"
            ),
        ),
        migrations.RunPython(keep_to_the_outcome, migrations.RunPython.noop),
    ]
