"""The dt_* functions, on datetime, zoneinfo and dateutil."""

import math
import os
from datetime import datetime, timedelta, timezone
from fractions import Fraction
from zoneinfo import ZoneInfo

from dateutil import parser
from dateutil.relativedelta import FR as dt_FR, MO as dt_MO, SU as dt_SU, relativedelta

LOCAL = ZoneInfo(os.environ["TZ"])
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


def zone(name):
    return name and ZoneInfo(name)


def fixed_offset(_name, seconds):
    return None if seconds is None else timezone(timedelta(seconds=seconds))


def aware(time):
    return time if time.tzinfo else time.replace(tzinfo=LOCAL)


def dt_fromtimestamp(value, tz=None):
    return datetime.fromtimestamp(float(value), zone(tz))


def dt_utcfromtimestamp(value):
    return datetime.utcfromtimestamp(float(value))


def dt_parse(value, tz=None, dayfirst=False):
    if isinstance(value, (int, float)):
        return dt_fromtimestamp(value, tz)
    time = value
    if isinstance(value, str):
        # Left to itself, dateutil takes GMT for the local zone when it runs in London.
        time = parser.parse(value, tzinfos=fixed_offset, dayfirst=dayfirst)
    if tz is None:
        return time
    return time.astimezone(zone(tz)) if time.tzinfo else time.replace(tzinfo=zone(tz))


def dt_str(value, fmt=None, tz=None):
    time = dt_parse(value, tz)
    return time.strftime(fmt) if fmt else str(time)


def dt_iso(value, tz):
    text = aware(dt_parse(value)).astimezone(timezone.utc).astimezone(zone(tz)).isoformat(timespec="microseconds")
    return text[:26].rstrip("0").rstrip(".") + text[26:].replace("+00:00", "Z")


def dt_totimestamp(time):
    return math.floor(time.replace(microsecond=0).timestamp())


def dt_parsetimestamp(value, tz=None):
    return dt_totimestamp(dt_parse(value, tz))


def dt_strftimestamp(value, fmt, tz=None):
    return dt_fromtimestamp(value, tz).strftime(fmt)


dt_strptime = datetime.strptime
dt_strftime = datetime.strftime


def dt_prop(time, name):
    numbers = {"dayofyear": "%j", "dayofweek": "%w", "weekofyear": "%U", "weekofyear_m": "%W"}
    words = {"weekdayname": "%A", "weekdayshortname": "%a", "monthname": "%B", "monthshortname": "%b"}
    if name in numbers:
        return int(time.strftime(numbers[name]))
    if name in words:
        return time.strftime(words[name])
    return time.weekday() if name == "weekday" else getattr(time, name)


def dt_truncate(time, unit):
    time = time.replace(microsecond=0)
    if unit == "second":
        return time
    if unit.endswith("minute") or unit == "hour":
        length = {"minute": 1, "hour": 60}.get(unit) or int(unit.split("_")[0])
        return time.replace(minute=time.minute - time.minute % length, second=0)
    time = time.replace(hour=0, minute=0, second=0)
    if unit in ("day", "week"):
        return time - timedelta(days=time.weekday()) if unit == "week" and time.weekday() else time
    length = {"month": 1, "quarter": 3, "half_year": 6, "year": 12}[unit]
    return time.replace(month=time.month - (time.month - 1) % length, day=1)


def dt_add(time, **change):
    return time + relativedelta(**change)


def dt_astimezone(time, tz, reset=False):
    if reset:
        return time.replace(tzinfo=zone(tz))
    if time.tzinfo:
        return time.astimezone(zone(tz))
    # Before 3.12, astimezone and timestamp disagree on a naive time that the clocks skip.
    return aware(time).astimezone(timezone.utc).astimezone(zone(tz))


def dt_diff(first, second, unit, normalize):
    tick = timedelta(microseconds=1)
    units = Fraction((first - second) // tick, timedelta(**{unit + "s": 1}) // tick)
    return {"floor": math.floor, "int": int, "round": round, "ceil": math.ceil}[normalize](units)


def to_unixtime(time):
    return (aware(time) - EPOCH).total_seconds()
