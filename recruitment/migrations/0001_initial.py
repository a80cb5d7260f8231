import uuid
from decimal import Decimal

import django.contrib.auth.validators
import django.db.models.deletion
import django.db.models.functions.datetime
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import recruitment.models.links


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Applicant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("identifier", models.CharField(max_length=100, verbose_name="identifier")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Worker",
            fields=[
                ("name", models.CharField(max_length=300, primary_key=True, serialize=False)),
                (
                    "started_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                (
                    "seen_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                ("ready", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("is_active", models.BooleanField(default=True, verbose_name="may sign in")),
                ("is_hr", models.BooleanField(default=False, verbose_name="HR")),
                ("is_recruiter", models.BooleanField(default=False, verbose_name="Recruiter")),
                ("is_interviewer", models.BooleanField(default=False, verbose_name="Interviewer")),
                ("is_admin", models.BooleanField(default=False, verbose_name="Admin")),
                ("access_serial", models.PositiveIntegerField(default=0)),
                ("link_requested_at", models.DateTimeField(null=True)),
            ],
            options={
                "ordering": ["username"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("username"),
                        name="username_unique_in_any_case",
                        violation_error_message="Another account has this username.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("round_name", models.CharField(blank=True, max_length=200)),
                ("language", models.CharField(max_length=16)),
                ("large", models.BooleanField()),
                ("choices", models.JSONField(default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("reading", "Being read"),
                            ("review", "Waiting for you"),
                            ("saving", "Being saved"),
                            ("saved", "Saved"),
                            ("failed", "Failed"),
                        ],
                        default="reading",
                        max_length=16,
                    ),
                ),
                ("turn", models.PositiveIntegerField(default=0)),
                (
                    "stage",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("opening", "Opening the files"),
                            ("checking", "Checking every cell"),
                            ("comparing", "Working out what changes"),
                            ("storing", "Saving"),
                        ],
                        max_length=16,
                    ),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("touched_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("notice", models.TextField(blank=True)),
                ("review", models.JSONField(default=dict)),
                ("changes", models.BinaryField(null=True)),
                ("outcome", models.BinaryField(null=True)),
                ("base_digest", models.CharField(blank=True, max_length=64)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="imports",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="ImportFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("content", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="recruitment.import",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(
                        default=recruitment.models.links.new_token, max_length=64, unique=True
                    ),
                ),
                ("revoked", models.BooleanField(default=False)),
                ("answered_at", models.DateTimeField(null=True)),
                ("emailed_at", models.DateTimeField(null=True)),
                ("email_error", models.TextField(blank=True)),
                (
                    "applicant",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="link",
                        to="recruitment.applicant",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PendingEmail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_reminder", models.BooleanField()),
                ("language", models.CharField(max_length=16)),
                ("site_url", models.TextField()),
                ("requested_at", models.DateTimeField()),
                ("claimed_at", models.DateTimeField(null=True)),
                (
                    "link",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pending_email",
                        to="recruitment.link",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("identifier", models.CharField(max_length=100, verbose_name="identifier")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "department",
                    models.CharField(blank=True, max_length=200, verbose_name="department"),
                ),
                ("quota", models.PositiveIntegerField(verbose_name="quota")),
                (
                    "interviewers",
                    models.ManyToManyField(
                        blank=True,
                        related_name="positions",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="interviewers",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="applicant",
            name="current_position",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="incumbents",
                to="recruitment.position",
                verbose_name="current position",
            ),
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "written_weight",
                    models.DecimalField(
                        decimal_places=6,
                        default=Decimal("0.4"),
                        max_digits=12,
                        verbose_name="written weight",
                    ),
                ),
                (
                    "interview_weight",
                    models.DecimalField(
                        decimal_places=6,
                        default=Decimal("0.6"),
                        max_digits=12,
                        verbose_name="interview weight",
                    ),
                ),
                (
                    "rating_maximum",
                    models.DecimalField(
                        decimal_places=6,
                        default=Decimal("10"),
                        max_digits=12,
                        verbose_name="rating maximum",
                    ),
                ),
                (
                    "written_maximum",
                    models.DecimalField(
                        decimal_places=6,
                        default=Decimal("10"),
                        max_digits=12,
                        verbose_name="written maximum",
                    ),
                ),
                (
                    "interview_maximum",
                    models.DecimalField(
                        decimal_places=6,
                        default=Decimal("10"),
                        max_digits=12,
                        verbose_name="interview maximum",
                    ),
                ),
                ("revision", models.PositiveBigIntegerField(default=0)),
                ("locked", models.BooleanField(default=False)),
                ("links_closed", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["-pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("interview_weight__gte", 0),
                            ("written_weight__gte", 0),
                            models.Q(
                                ("written_weight__gt", 0),
                                ("interview_weight__gt", 0),
                                _connector="OR",
                            ),
                        ),
                        name="round_weights_usable",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("interview_maximum__gt", 0),
                            ("rating_maximum__gt", 0),
                            ("written_maximum__gt", 0),
                        ),
                        name="round_maxima_positive",
                    ),
                ],
            },
        ),
        migrations.AddField(
            model_name="position",
            name="round",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="positions",
                to="recruitment.round",
            ),
        ),
        migrations.AddField(
            model_name="import",
            name="round",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="imports",
                to="recruitment.round",
            ),
        ),
        migrations.CreateModel(
            name="Criterion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="criteria",
                        to="recruitment.round",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("actor", models.CharField(blank=True, max_length=150)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("round_created", "Created the round"),
                            ("round_changed", "Changed a setting"),
                            ("round_deleted", "Deleted the round"),
                            ("criterion_changed", "Changed the criteria"),
                            ("position_added", "Added a position"),
                            ("position_changed", "Changed a position"),
                            ("position_deleted", "Deleted a position"),
                            ("applicant_added", "Added an applicant"),
                            ("applicant_changed", "Changed an applicant"),
                            ("applicant_deleted", "Deleted an applicant"),
                            ("weight_changed", "Changed a weight"),
                            ("rating_changed", "Changed a rating"),
                            ("written_changed", "Changed a written mark"),
                            ("interview_changed", "Changed an interview mark"),
                            ("imported", "Imported files"),
                            ("run_started", "Started a run"),
                            ("run_cancelled", "Cancelled a run"),
                            ("chose", "Signed off an option"),
                            ("reopened", "Reopened the round"),
                            ("offer_changed", "Recorded an answer to an offer"),
                            ("seats_changed", "Added or removed a seat after the sign-off"),
                            ("published", "Published the outcome"),
                            ("unpublished", "Took the outcome off the links"),
                            ("exported", "Exported"),
                            ("round_downloaded", "Downloaded the round"),
                            ("links_sent", "Emailed links"),
                            ("links_downloaded", "Downloaded the links"),
                            ("links_closed", "Closed the links"),
                            ("links_opened", "Opened the links again"),
                            ("link_revoked", "Revoked a link"),
                            ("link_renewed", "Made a new link"),
                            ("personal_data_exported", "Exported an applicant’s personal data"),
                            ("applicant_erased", "Erased an applicant"),
                            ("round_anonymised", "Anonymised the round"),
                            ("account_created", "Created an account"),
                            ("account_changed", "Changed an account"),
                            ("account_deactivated", "Deactivated an account"),
                            ("account_reactivated", "Reactivated an account"),
                            ("password_reset", "Reset a password"),
                            ("password_set", "Set a password"),
                        ],
                        max_length=32,
                    ),
                ),
                ("round_name", models.CharField(blank=True, max_length=200)),
                ("applicant_key", models.BigIntegerField(db_index=True, null=True)),
                ("applicant", models.CharField(blank=True, max_length=100)),
                ("position", models.CharField(blank=True, max_length=100)),
                ("detail", models.TextField(blank=True)),
                ("before", models.TextField(blank=True)),
                ("after", models.TextField(blank=True)),
                (
                    "round",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="audit_entries",
                        to="recruitment.round",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="applicant",
            name="round",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="applicants",
                to="recruitment.round",
            ),
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("plain", "The round as entered"),
                            ("what_if", "What if"),
                            ("refill", "Refill"),
                        ],
                        default="plain",
                        max_length=16,
                    ),
                ),
                ("started_by", models.CharField(max_length=150)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revision", models.PositiveBigIntegerField()),
                ("snapshot", models.BinaryField()),
                (
                    "effort",
                    models.CharField(
                        choices=[("quick", "Quick"), ("thorough", "Thorough")], max_length=16
                    ),
                ),
                ("seconds", models.PositiveIntegerField()),
                ("seed", models.PositiveIntegerField()),
                ("parameters", models.JSONField(default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting for a worker"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("cancelled", "Cancelled"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                        max_length=16,
                    ),
                ),
                ("cancel_requested", models.BooleanField(default=False)),
                ("progress", models.JSONField(null=True)),
                ("searches_begun", models.PositiveIntegerField(default=0)),
                ("lost_attempts", models.PositiveIntegerField(default=0)),
                (
                    "failure",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "invalid",
                                "The round’s data cannot be solved as it stands. Mend it, then start another run.",
                            ),
                            (
                                "memory",
                                "The worker ran out of memory. Ask your admin to give it more.",
                            ),
                            (
                                "worker_lost",
                                "The worker stopped unexpectedly each time it took up this run, most likely for lack of memory. Ask your admin to look at the server.",
                            ),
                            (
                                "crash",
                                "Rightseat met an error of its own. Your admin will find it in the worker’s log.",
                            ),
                        ],
                        max_length=16,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("result", models.BinaryField(null=True)),
                ("option_count", models.PositiveIntegerField(default=0)),
                (
                    "parent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="variants",
                        to="recruitment.run",
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="recruitment.round",
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="Choice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("option_number", models.PositiveIntegerField()),
                ("chosen_by", models.CharField(max_length=150)),
                ("chosen_at", models.DateTimeField(auto_now_add=True)),
                ("reason", models.TextField()),
                ("published_at", models.DateTimeField(null=True)),
                ("reopened_by", models.CharField(blank=True, max_length=150)),
                ("reopened_at", models.DateTimeField(null=True)),
                ("reopening_reason", models.TextField(blank=True)),
                ("refilled", models.BooleanField(default=False)),
                ("added_seats", models.JSONField(default=dict)),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="choices",
                        to="recruitment.round",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="choices",
                        to="recruitment.run",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Search",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("number", models.PositiveIntegerField()),
                ("seconds", models.FloatField()),
                ("worker", models.CharField(blank=True, max_length=300)),
                (
                    "started_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                (
                    "seen_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                ("proved", models.BooleanField(default=False)),
                ("result", models.BinaryField(null=True)),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="searches",
                        to="recruitment.run",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Weight",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("value", models.DecimalField(decimal_places=6, max_digits=12)),
                (
                    "applicant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="weights",
                        to="recruitment.applicant",
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="weights",
                        to="recruitment.criterion",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OfferAnswer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("applicant_key", models.BigIntegerField()),
                ("position", models.CharField(blank=True, max_length=100)),
                (
                    "answer",
                    models.CharField(
                        choices=[
                            ("open", "No answer yet"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("taken_back", "Taken back"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "choice",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="answers",
                        to="recruitment.choice",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("choice", "applicant_key", "position"), name="offer_answer_unique"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Pair",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("eligible", "Eligible"),
                            ("not_rated", "Rating incomplete"),
                            ("refused", "Would not accept"),
                            ("below_current", "Rated below current position"),
                            ("rejected", "Rejected"),
                            ("not_marked", "Not yet marked"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "applicant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pairs",
                        to="recruitment.applicant",
                    ),
                ),
                (
                    "position",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pairs",
                        to="recruitment.position",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("applicant", "position"), name="pair_unique")
                ],
            },
        ),
        migrations.CreateModel(
            name="Mark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("interviewer", models.CharField(blank=True, max_length=150)),
                ("written", models.DecimalField(decimal_places=6, max_digits=12, null=True)),
                ("interview", models.DecimalField(decimal_places=6, max_digits=12, null=True)),
                ("rejected", models.BooleanField(default=False)),
                ("abstained", models.BooleanField(default=False)),
                (
                    "applicant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="marks",
                        to="recruitment.applicant",
                    ),
                ),
                (
                    "position",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="marks",
                        to="recruitment.position",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("applicant", "position", "interviewer"), name="mark_unique"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("written__gte", 0), ("interview__gte", 0)),
                        name="mark_not_negative",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("abstained", False), ("rejected", False)),
                            models.Q(("interview__isnull", True), ("rejected", False)),
                            models.Q(("abstained", False), ("interview__isnull", True)),
                            _connector="OR",
                        ),
                        name="mark_has_one_verdict",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Rating",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("value", models.DecimalField(decimal_places=6, max_digits=12, null=True)),
                ("refused", models.BooleanField(default=False)),
                (
                    "applicant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ratings",
                        to="recruitment.applicant",
                    ),
                ),
                (
                    "criterion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ratings",
                        to="recruitment.criterion",
                    ),
                ),
                (
                    "position",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ratings",
                        to="recruitment.position",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("applicant", "position", "criterion"), name="rating_unique"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("refused", True), ("value__isnull", True)),
                            models.Q(
                                ("refused", False), ("value__gte", 0), ("value__isnull", False)
                            ),
                            _connector="OR",
                        ),
                        name="rating_is_number_or_refusal",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(
                fields=("round", "identifier"), name="position_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.CheckConstraint(
                condition=models.Q(("identifier", ""), _negated=True), name="position_identified"
            ),
        ),
        migrations.AddConstraint(
            model_name="criterion",
            constraint=models.UniqueConstraint(fields=("round", "name"), name="criterion_unique"),
        ),
        migrations.AddConstraint(
            model_name="applicant",
            constraint=models.UniqueConstraint(
                fields=("round", "identifier"), name="applicant_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="applicant",
            constraint=models.CheckConstraint(
                condition=models.Q(("identifier", ""), _negated=True), name="applicant_identified"
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("round", "number"), name="run_unique"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status__in", ["queued", "running"])),
                fields=("round",),
                name="one_active_run_per_round",
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("result__isnull", False), ("status", "finished")),
                    models.Q(
                        models.Q(("status", "finished"), _negated=True), ("result__isnull", True)
                    ),
                    _connector="OR",
                ),
                name="run_has_result_when_finished",
            ),
        ),
        migrations.AddConstraint(
            model_name="choice",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reopened_at", None)),
                fields=("round",),
                name="one_standing_choice",
            ),
        ),
        migrations.AddConstraint(
            model_name="choice",
            constraint=models.CheckConstraint(
                condition=models.Q(("option_number__gte", 1)), name="option_counts_from_1"
            ),
        ),
        migrations.AddConstraint(
            model_name="search",
            constraint=models.UniqueConstraint(fields=("run", "number"), name="search_unique"),
        ),
        migrations.AddConstraint(
            model_name="search",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("worker", ""), _negated=True),
                    ("result__isnull", False),
                    _connector="OR",
                ),
                name="search_has_worker_or_result",
            ),
        ),
        migrations.AddConstraint(
            model_name="weight",
            constraint=models.UniqueConstraint(
                fields=("applicant", "criterion"), name="weight_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="weight",
            constraint=models.CheckConstraint(
                condition=models.Q(("value__gte", 0)), name="weight_not_negative"
            ),
        ),
    ]
