"""Statuses in other languages, trades and tools."""

import numpy as np
import pytest

from irlib.data import AmbiguousDataError, read_lifetimes

INF = np.inf
EXACT, RIGHT, LEFT, BETWEEN = (5, 5), (6, INF), (0, 7), (8, 9)


def read(text, **options):
    return read_lifetimes(text.replace("/", "\n").encode(), **options)


def bounds(text, **options):
    data = read(text, **options)
    return list(zip(data.a, data.d, strict=True))


@pytest.mark.parametrize(
    "words",
    [
        "故障時間,状態,故障,打ち切り",
        "运行时间,设备状态,失效,运行中",
        "시간,상태,고장,정상",
        "czas,stan,uszkodzony,działa",
        "наработка,результат,Отказ,в работе",
        "Stunden,Befund,kaputt,in Betrieb",
        "durée,état,en panne,en service",
        "horas,situación,averiado,en uso",
        "tempo,situação,falhou,em operação",
        "ore,esito,rotto,funzionante",
        "uren,toestand,kapot,in bedrijf",
        "süre,durum,ARIZALI,ÇALIŞIYOR",
        "المدة,الحالة,معطل,يعمل",
        "tid,tillstånd,trasig,i drift",
        "czas,awaria,tak,nie",
        "時間,打切り,0,1",
        "months,churned,1,0",
        "months,account,churned,retained",
        "hours,status,failed,in use",
        "months,OS_STATUS,1:DECEASED,0:LIVING",
    ],
)
def test_known_words_need_no_question(words):
    time, status, failed, running = words.split(",")
    assert bounds(f"{time},{status}/5,{failed}/6,{running}") == [EXACT, RIGHT]
    assert bounds(f"{status};{time}/{failed};5/{running};6") == [EXACT, RIGHT]


@pytest.mark.parametrize(
    ("text", "failed"),
    [
        ("hours,status/5,failed/6,shelved", "failed"),
        ("hours,status/5,seized/6,running", "seized"),
        ("hours,failure mode/5,wear/6,none", "wear"),
        ("時間,未故障か故障/5,a/6,b", "a"),
    ],
)
def test_an_unknown_word_is_a_question(text, failed):
    with pytest.raises(AmbiguousDataError) as asked:
        read(text)
    assert failed in asked.value.candidates
    assert bounds(text, failed=failed) == [EXACT, RIGHT]


def test_unknown_words_under_an_unknown_header_are_never_silent():
    text = "muda,hali/5,imeharibika/6,inafanya/7,imeharibika/9,inafanya"
    assert "`hali` holds" in read(text).cautions[0]
    with pytest.raises(AmbiguousDataError, match="`hali`"):
        read("muda,hali/5,imeharibika/9,inafanya/7,imeharibika/9,inafanya")


@pytest.mark.parametrize("header", ["supplier", "vendor", "Lieferant", "dostawca", "メーカー"])
def test_a_group_raises_no_doubt(header):
    data = read(f"hours,{header}/5,Acme/9,Bolt/7,Acme/9,Bolt")
    assert (data.failures, data.cautions) == (4, [])


@pytest.mark.parametrize(
    ("text", "failed", "expected"),
    [
        ("time,left_censored/5,0/7,1", None, [EXACT, LEFT]),
        ("isLeftCensored;hours/FALSE;5/TRUE;7", None, [EXACT, LEFT]),
        ("conc,below_lod/5,0/7,1", None, [EXACT, LEFT]),
        ("<LOQ;value/no;5/yes;7", None, [EXACT, LEFT]),
        ("hours,Non-detect/5,FALSE/7,TRUE", None, [EXACT, LEFT]),
        ("time,event,Below detection limit/5,1,0/6,0,0/7,1,1", None, [EXACT, RIGHT, LEFT]),
        ("time,event,left_censored/5,1,0/6,0,0/7,0,1", None, [EXACT, RIGHT, LEFT]),
        ("time,censored/5,0/6,1/7,-1", 0, [EXACT, RIGHT, LEFT]),
        ("cens\thours/0\t5/1\t6/-1\t7", 0, [EXACT, RIGHT, LEFT]),
        ("time,censored/5,0/6,-1", 0, [EXACT, RIGHT]),
        ("time,censored/5,none/6,right/7,left", None, [EXACT, RIGHT, LEFT]),
        ("time,cens/5,none", None, [EXACT]),
        ("y,y2,cens/5,5,none/6,6,right/7,7,left/8,9,interval", None, None),
        ("time,time2,event/5,5,1/6,6,0/7,7,2/8,9,3", None, None),
        ("status;time1;time2/1;5;NA/0;6;NA/2;7;NA/3;8;9", None, None),
        ("time,time2,event/5,0,1/6,0,0/7,0,2/8,9,3", 1, None),
        ("xl,xr,c/5,5,0/6,6,1/7,7,-1/8,9,2", None, None),
        ("left,right,E/5,5,1/6,inf,0/0,7,0/8,9,0", None, None),
        ("observed;lower;upper/True;5;5/False;6;/False;;7/False;8;9", None, None),
    ],
)
def test_each_tool_is_taken_as_it_means(text, failed, expected):
    assert bounds(text, failed=failed) == (expected or [EXACT, RIGHT, LEFT, BETWEEN])


def test_states_of_a_counting_process_are_not_interval_codes():
    with pytest.raises(AmbiguousDataError):
        read("time,time2,event/1,5,1/2,6,0/3,7,2/8,9,3")
