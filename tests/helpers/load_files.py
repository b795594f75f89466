"""One load, written in each layout that meters, spreadsheets and people use."""

import datetime as dt
import io

import openpyxl

from calcreport.reading import series
from calcreport.reading.series.model import SeriesOptions

DAY = [302, 247, 227, 232, 235, 246, 290, 600, 1000, 950, 940, 910]
DAY += [892, 770, 772, 800, 853, 996, 853, 790, 740, 740, 722, 600]
START = dt.datetime(2026, 1, 30)  # a few days from it run into February


def read_series(content, **options):
    return series.read_series(content, SeriesOptions(**options))


def timed(values, minutes=60, start=START):
    return [(start + dt.timedelta(minutes=minutes * n), value) for n, value in enumerate(values)]


def text(heading, rows):
    return "\n".join([*heading.splitlines(), *rows, ""]).encode()


def workbook(*sheets, dress=lambda sheet: None):
    """The bytes of a workbook with some lists of rows. `dress` is given the last sheet."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for n, rows in enumerate(sheets, start=1):
        sheet = book.create_sheet(f"S{n}")
        for row in rows:
            sheet.append(row)
    dress(sheet)
    book.save(file)
    return file.getvalue()


def each_row(heading, form):
    """A layout of one line a reading. `form` has its time t, its value x, and their other forms."""

    def write(rows):
        step = rows[1][0] - rows[0][0]
        return text(heading, (form.format(**_forms(t, x, step, rows[0][0])) for t, x in rows))

    return write


def _forms(t, x, step, start):
    since = t - t.replace(hour=0, minute=0)
    to_end = int((since + step).total_seconds() // 60)
    return {
        "t": t,
        "x": x,
        "end": t + step,
        "to_24": f"{to_end // 60:02}:{to_end % 60:02}",
        "period": since // step + 1,
        "hhmm": 100 * t.hour + t.minute,
        "hours": (t - start) / dt.timedelta(hours=1),
        "minutes": (t - start) // dt.timedelta(minutes=1),
        "fraction": since / dt.timedelta(days=1),
        "unix": (t - dt.datetime(1970, 1, 1)) // dt.timedelta(seconds=1),
        "serial": (t - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1),
        "first": "" if since else f"{t:%Y-%m-%d}",
        "kilo": x / 1000,
        "comma": f"{x / 1000:.4f}".replace(".", ","),
        "number": (t - start) // step + 1,
        "day": (t - start).days + 1,
    }


def _by_day(rows):
    size = dt.timedelta(days=1) // (rows[1][0] - rows[0][0])
    return [rows[n : n + size] for n in range(0, len(rows), size)]


def day_to_a_row(name):
    def write(rows):
        days = _by_day(rows)
        heading = ",".join(["Date", *(name(n, t) for n, (t, _) in enumerate(days[0])), "Total"])
        lines = ([f"{day[0][0]:%d/%m/%Y}", *(x for _, x in day), 99999] for day in days)
        return text(heading, (",".join(map(str, line)) for line in lines))

    return write


def day_to_a_column(rows):
    days = _by_day(rows)
    heading = ",".join(["Time", *(f"{day[0][0]:%Y-%m-%d}" for day in days)])
    hours = zip(*days, strict=True)
    return text(heading, (",".join([f"{h[0][0]:%H:%M}", *(str(x) for _, x in h)]) for h in hours))


def with_daily_totals(rows):
    lines = []
    for day in _by_day(rows):
        lines += ["Time,Current", *(f"{t},{x}" for t, x in day), "Total,99999", "Max,1000"]
    return text("# Exported by a logger\nFeeder,12", [*lines, "Readings are provisional"])


def with_merged_dates(rows):
    size = len(_by_day(rows)[0])

    def dress(sheet):
        for top in range(2, len(rows) + 2, size):
            sheet.merge_cells(f"A{top}:A{top + size - 1}")

    lines = [(t.date(), t.time(), x) for t, x in rows]
    return workbook([("Date", "Time", "Load"), *lines], dress=dress)


ISO = each_row("time,current", "{t:%Y-%m-%dT%H:%M:%S},{x}")
LAYOUTS = {
    "ISO": ISO,
    "offset": each_row("time,current", "{t}+05:30,{x}"),
    "UTC": each_row("ts,value", "{t:%Y-%m-%dT%H:%M}:00.000Z,{x}"),
    "compact": each_row("ts,value", "{t:%Y%m%dT%H%M%S}Z,{x}"),
    "day first": each_row("Time,Load", "{t:%d/%m/%Y %H:%M},{x}"),
    "month first": each_row("Time,Load", "{t:%m/%d/%y %I:%M %p},{x}"),
    "month's name": each_row("Time,Load", '"{t:%a, %d %b %Y %H:%M}",{x}'),
    "clock before date": each_row("Time,Load", "{t:%H:%M %d-%b-%y},{x}"),
    "German": each_row("Datum;Uhrzeit;Strom [kA]", "{t:%d.%m.%Y;%H:%M};{comma}"),
    "Finnish": each_row("Aika;Virta", "{t:%d.%m.%Y %H.%M};{x}"),
    "French": each_row("Heure;Courant", "{t:%Hh%M};{x}"),
    "date once a day": each_row("Date,Time,Load", "{first},{t:%H:%M},{x}"),
    "clock alone": each_row("Time\tI", "{t:%H:%M}\t{x}"),
    "no headings": each_row("", "{t:%H:%M},{x}"),
    "ends": each_row("Time,Load", "{end},{x}"),
    "24:00": each_row("Date,Time,Load", "{t:%Y-%m-%d},{to_24},{x}"),
    "00:00 for 24:00": each_row("Date,Time,Load", "{t:%Y-%m-%d},{end:%H:%M},{x}"),
    "range": each_row("Date,Time,Load", "{t:%Y-%m-%d},{t:%H:%M}-{end:%H:%M},{x}"),
    "dated range": each_row("MTU,Load [MW]", "{t:%d.%m.%Y %H:%M} - {end:%d.%m.%Y %H:%M},{x}"),
    "to and from": each_row("To,From,Load", "{end},{t},{x}"),
    "periods": each_row("SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND", "{t:%d-%b-%Y},{period},{x}"),
    "periods of numbered days": each_row("Day,Period,Load", "{day},{period},{x}"),
    "parts": each_row("Year,Month,Day,Hour,Minute,kW", "{t:%Y,%m,%d,%H,%M},{x}"),
    "dates alone": each_row("Date,Load", "{t:%Y-%m-%d},{x}"),
    "hhmm": each_row("Date,Time,Value", "{t:%Y%m%d},{hhmm},{x}"),
    "digits": each_row("Timestamp,Value", "{t:%Y%m%d%H%M},{x}"),
    "hours": each_row("Time [h],Value", "{hours},{x}"),
    "minutes": each_row("Minutes,Value", "{minutes},{x}"),
    "fractions of a day": each_row("Time,Value", "{fraction:.6f},{x}"),
    "hhmm under a title": each_row("Feeder 7", "{t:%H%M},{x}"),
    "Unix": each_row("", "{unix},{x}"),
    "Unix in ms": each_row("epoch,value", "{unix}000,{x}"),
    "serial": each_row("Date,Value", "{serial:.5f},{x}"),
    "load first": each_row("Value,No,Time", "{x},{number},{t}"),
    "other columns": each_row(
        "Time,Voltage [kV],Amps,Rating [A],Quality", "{t},132.{x},{x},1100,ok"
    ),
    "units below": each_row("Site 4\n\nTime,Feeder 7\n,kA", "{t},{kilo:.4f}"),
    "units in cells": each_row("Time,Value", "{t},{x} kVA"),
    "reverse flow": each_row("Time,P (MW)", "{t},-{x}"),
    "newest first": lambda rows: ISO(rows[::-1]),
    "sorted by load": lambda rows: ISO(sorted(rows, key=lambda row: row[1])),
    "day to a row": day_to_a_row(lambda n, t: f"{t:%H:%M}"),
    "numbered across": day_to_a_row(lambda n, t: f"P{n + 1}"),
    "day to a column": day_to_a_column,
    "daily totals": with_daily_totals,
    "workbook": lambda rows: workbook([["Read me"]], [("Time", "Load"), *rows]),
    "merged dates": with_merged_dates,
}
