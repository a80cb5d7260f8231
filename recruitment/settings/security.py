"""Sign-in, cookies and browser policies."""

SECURITY_APPS: list[str] = []
SECURITY_MIDDLEWARE: list[str] = []
LOG_FILTERS: dict[str, dict[str, str]] = {}

LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "rounds"
LOGOUT_REDIRECT_URL = "sign-in"

_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.NumericPasswordValidator"},
]

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'"],
        "connect-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}
