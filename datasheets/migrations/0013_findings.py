import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import datasheets.models.project


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_chosen_team"),
        ("datasheets", "0012_fluid_keys"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="tagresults",
            name="warnings",
        ),
        migrations.AddField(
            model_name="project",
            name="balance_seal",
            field=models.FloatField(
                default=230.0,
                validators=[
                    django.core.validators.MinValueValidator(50),
                    django.core.validators.MaxValueValidator(600),
                ],
                verbose_name="Soft seal of a balanced plug up to, °C",
            ),
        ),
        migrations.AddField(
            model_name="project",
            name="cooling_drop",
            field=models.FloatField(
                default=30.0,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="A typed gas may leave cold above a drop of, bar",
            ),
        ),
        migrations.AddField(
            model_name="project",
            name="extended_ptfe",
            field=models.FloatField(
                default=350.0,
                validators=[
                    django.core.validators.MinValueValidator(232),
                    django.core.validators.MaxValueValidator(600),
                ],
                verbose_name="PTFE in an extended bonnet up to, °C",
            ),
        ),
        # An empty line is a caution in the projects that exist, and a stop in new ones.
        migrations.AddField(
            model_name="project",
            name="incomplete",
            field=models.CharField(
                choices=[("stop", "a stop"), ("caution", "a caution")],
                default="caution",
                max_length=7,
                verbose_name="An empty required line is",
            ),
        ),
        migrations.AlterField(
            model_name="project",
            name="incomplete",
            field=models.CharField(
                choices=[("stop", "a stop"), ("caution", "a caution")],
                default="stop",
                max_length=7,
                verbose_name="An empty required line is",
            ),
        ),
        migrations.AddField(
            model_name="project",
            name="required_lines",
            field=models.JSONField(
                blank=True,
                default=datasheets.models.project.usual_required_lines,
                verbose_name="Required lines",
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="purpose",
            field=models.CharField(
                blank=True,
                choices=[
                    ("review", "for review"),
                    ("enquiry", "for enquiry"),
                    ("purchase", "for purchase"),
                    ("as_purchased", "as purchased"),
                ],
                max_length=12,
            ),
        ),
        migrations.AddField(
            model_name="tag",
            name="acceptances",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="tagresults",
            name="accepted",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="tagresults",
            name="cautions",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="tagresults",
            name="program",
            field=models.CharField(default="", max_length=64),
        ),
        migrations.AddField(
            model_name="tagresults",
            name="specification",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="tagresults",
            name="stops",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AlterField(
            model_name="event",
            name="kind",
            field=models.CharField(
                choices=[
                    ("created", "created"),
                    ("edited", "edited"),
                    ("commented", "commented"),
                    ("checked", "checked"),
                    ("approved", "approved"),
                    ("returned", "sent back"),
                    ("withdrawn", "back to draft, since the sheet changed"),
                    ("issued", "issued"),
                    ("accepted", "finding accepted"),
                    ("lapsed", "acceptance lapsed, since the finding changed"),
                    ("reopened", "acceptance taken back"),
                    ("binned", "moved to the bin"),
                    ("recovered", "taken out of the bin"),
                ],
                max_length=10,
            ),
        ),
        migrations.CreateModel(
            name="SavedMaterial",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=80, verbose_name="Name")),
                (
                    "other_names",
                    models.CharField(
                        blank=True,
                        help_text="Separated by semicolons.",
                        max_length=300,
                        verbose_name="Other names",
                    ),
                ),
                (
                    "least_temperature",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-273),
                            django.core.validators.MaxValueValidator(1200),
                        ],
                        verbose_name="Lowest temperature, °C",
                    ),
                ),
                (
                    "most_temperature",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-273),
                            django.core.validators.MaxValueValidator(1200),
                        ],
                        verbose_name="Highest temperature, °C",
                    ),
                ),
                (
                    "is_grey_iron",
                    models.BooleanField(default=False, verbose_name="It is a grey iron"),
                ),
                (
                    "ratings",
                    models.TextField(blank=True, max_length=5000, verbose_name="Ratings, in bar"),
                ),
                (
                    "source",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="Source of these figures"
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="materials",
                        to="accounts.team",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
    ]
