"""Settings of the web server and the workers: working defaults, changed by the environment."""

from typing import Any

import environ

from recruitment.settings.base import *  # noqa: F403
from recruitment.settings.base import ASSETS_DIR, INSTALLED_APPS
from recruitment.settings.data_folder import prepare_data_folder, stored_secret_key
from recruitment.settings.security import *  # noqa: F403
from recruitment.settings.security import LOG_FILTERS, SECURITY_APPS, SECURITY_MIDDLEWARE

env = environ.Env()

DATA_DIR = prepare_data_folder(env.str("RIGHTSEAT_DATA_DIR", ""))
SECRET_KEY = env.str("RIGHTSEAT_SECRET_KEY", "") or stored_secret_key(DATA_DIR)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
TIME_ZONE = env.str("RIGHTSEAT_TIME_ZONE", "UTC")

DATABASES: dict[str, Any]
if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db_url("DATABASE_URL")}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "rightseat.sqlite3",
            "OPTIONS": {
                # A deferred transaction that turns into a writer fails instead of waiting.
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL",
            },
        }
    }
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}

CELERY_BROKER_URL = env.str("REDIS_URL", "") or f"sqla+sqlite:///{DATA_DIR / 'queue.sqlite3'}"

PUBLIC_URL = env.str("RIGHTSEAT_URL", "").rstrip("/")
SENDS_EMAIL = bool(env.str("EMAIL_URL", ""))
if SENDS_EMAIL:
    vars().update(env.email_url("EMAIL_URL"))
DEFAULT_FROM_EMAIL = env.str("RIGHTSEAT_FROM_EMAIL", "rightseat@localhost")
EMAIL_TIMEOUT = 20

INSTALLED_APPS = [
    *INSTALLED_APPS,
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    *SECURITY_APPS,
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "recruitment.views.middleware.RefusalMiddleware",
    *SECURITY_MIDDLEWARE,
]
ROOT_URLCONF = "recruitment.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "recruitment.templatetags.rightseat",
            ],
        },
    }
]
FORM_RENDERER = "recruitment.forms.base.Renderer"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # so that there is no collectstatic step

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": LOG_FILTERS,
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": "plain",
            "filters": [*LOG_FILTERS],
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
}
