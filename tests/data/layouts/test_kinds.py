"""Each layout is known under other headers, languages, column orders and separators."""

import pytest

from irlib.data import LAYOUTS, AmbiguousDataError, Choices, interpret, load_table, possible_layouts
from irlib.data.errors import BadRowsError
from irlib.errors import InputError

D1, D2, D3, D4 = "2021-01-01", "2021-01-11", "2021-01-31", "2021-03-02"


def table(text):
    return load_table(text.replace("|", "\n").encode())


def read(text, **options):
    return interpret(table(text), Choices(**options))


def spelled(data):
    """The sample as `10*2 20+*3 5-10`: times, survivors and intervals, with their counts."""
    counts = {}
    for a, d, count in zip(data.a, data.d, data.counts, strict=True):
        counts[a, d] = counts.get((a, d), 0) + count
    ends = {(a, d): "" if a == d else "+" if d > 1e99 else f"-{d:g}" for a, d in counts}
    times = {key: f"*{count:g}" if count > 1 else "" for key, count in counts.items()}
    return " ".join(f"{key[0]:g}{ends[key]}{times[key]}" for key in sorted(counts))


LIFE = "5*2 10*5 15*3 20 20+*9"
RETURNS = "0-1*6 1-2*9 1+*77 2-3*6 2+*83 3+*89"
TAKEN = [
    ("life-table", "Tag;Lebende;Tote|5;18;2|10;13;5|15;10;3|20;9;1", LIFE),
    ("life-table", "q,w,z|5,2,18|10,5,13|15,3,10|20,1,9", LIFE),
    ("life-table", "week\tat risk\tfailures|5\t20\t2|10\t18\t5|15\t13\t3|20\t10\t1", LIFE),
    ("life-table", "jours,morts,vivants|20,11,9|15,10,10|10,7,13|5,2,18", LIFE),
    ("life-table", "días,vivos|0,20|5,18|10,13|15,10|20,9", LIFE),
    ("life-table", "day,total,surviving|5,20,18|10,20,13|15,20,10|20,20,9", LIFE),
    ("life-table", "day,dead,lost,alive|5,2,1,7|9,1,0,6|12,3,2,1", "5*2 5+ 9 12*3 12+*3"),
    ("life-table", "time,n.risk,n.event|5,10,2|9,7,1|12,6,3", "5*2 5+ 9 12*3 12+*3"),
    ("life-table", "vial,day,dead,alive|A,5,1,4|A,9,3,1|B,5,0,6|B,9,2,4", "5 9*5 9+*5"),
    ("life-table", "from,to,dead,alive|0,5,2,8|5,9,3,5|9,12,1,4", "0-5*2 5-9*3 9-12 12+*4"),
    ("counts", "withdrawn,hours,failed|0,5,3|2,9,1|4,12,0", "5*3 9 9+*2 12+*4"),
    ("counts", "Tage;Tote m;Tote w;zensiert|5;1;2;0|9;3;0;2", "5*3 9*3 9+*2"),
    ("counts", "day,deaths1,deaths2,total deaths|5,1,2,3|9,3,4,7", "5*3 9*7"),
    ("counts", "day,cumulative deaths,total|5,2,20|10,7,20|15,10,20|20,11,20", LIFE),
    ("warranty", "Monat;Verkauft;Feb;Mär;Apr|Jan;100;1;4;6|Feb;90;;2;5|Mär;80;;;3", RETURNS),
    ("warranty", "lot,size,p,q,r|A,100,1,4,6|B,90,,2,5|C,80,,,3", RETURNS),
    ("warranty", "lot,sold,p,q,r,total|A,100,1,4,6,11|B,90,0,2,5,7|C,80,0,0,3,3", RETURNS),
    ("warranty", "lot,m1,m2,m3,shipped|A,1,4,6,100|B,2,5,,90|C,3,,,80", RETURNS),
    (
        "warranty-long",
        "claims,months,batch,sold|1,1,A,100|4,2,A,100|6,3,A,100|2,1,B,90|5,2,B,90|3,1,C,80",
        RETURNS,
    ),
    (
        "warranty-long",
        "Los;Alter;geliefert;Retouren|A;1;9;2|A;2;9;3|B;1;9;1",
        "0-1*3 1-2*3 1+*8 2+*4",
    ),
    (
        "two-times",
        "days_to_last_followup,days_to_death,vital_status|7,9,Dead|30,,Alive|,12,Dead",
        "9 12 30+",
    ),
    ("two-times", "p;q;status|;9;failed|30;;running|;12;failed", "9 12 30+"),
    ("two-times", "death_day,last_seen_day|9,|,30|12,", "9 12 30+"),
    (
        "failure-date",
        f"failure date,start,end|{D2},{D1},{D4}|,{D1},{D4}|{D3},{D1},{D3}",
        "10 30 60+",
    ),
    ("failure-date", f"Einbau;Ausbau;Ausfall|{D1};{D2};{D2}|{D1};{D4};", "10 60+"),
    ("dates", f"months,start,end|0,{D1},{D2}|1,{D1},{D4}|0,{D1},{D3}", "10 30 60"),
    ("group-columns", "A;B;C;Wochen|1;;;5|;0;;9|;;1;12|0;;;14", "5 9+ 12 14+"),
    ("group-columns", "elapsed,wt,ko|5,1,|9,0,|12,,1|14,,0", "5 9+ 12 14+"),
    ("bounds", "t_hi;t_lo|9;5|12;9", "5-9 9-12"),
    ("bounds", "last_negative,first_positive|5,9|9,12|7,", "5-9 7+ 9-12"),
    ("life-table", "dag,dood,levend|3,1,9|6,0,9|9,1,8", "3 9 9+*8"),
    ("life-table", "hours,still lit,burnt out|10,9,1|20,8,1|30,7,1", "10 20 30 30+*7"),
    ("warranty", "lot,sold,p,q,r|A,1.0E+02,1,4,6|B,9.0E+01,,2,5|C,8.0E+01,,,3", RETURNS),
    ("two-times", "km_at_failure,current_km|12,|,40|19,25", "12 19 40+"),
    ("failure-date", "installed,removed,breakdown|44200,44260,44210|44200,44230,", "10 30+"),
    ("times", "Table 2. Lives,,,|17.8,28.9,33.5|45.6,48.4,,", "17.8 28.9 33.5 45.6 48.4"),
    ("times", "Lebensdauern;;|1,5;2,5;3,5|4,5;5,5;6,5|7,5", "1.5 2.5 3.5 4.5 5.5 6.5 7.5"),
    ("times", "relapse_event,pfs_months,pfs_event|0,5,1|1,9,0", "5 9+"),
]
ASKED = [
    ("progressive", "i,x,R|1,1.5,2|2,2.5,0|3,4.5,3", "1.5 1.5+*2 2.5 4.5 4.5+*3"),
    ("progressive", "entnommen;Stunden|3;15|0;25|4;45", "15 15+*3 25 45 45+*4"),
    ("visits", "status,week,patient|alive,4,a|alive,4,b|dead,7,a|alive,8,b", "7 8+"),
    ("visits", "id;days;event|7;9;1|7;4;0|8;12;0|8;4;0", "9 12+"),
    ("repairs", "machine,km,failed|a,40,1|a,90,1|a,100,0|b,70,0", "10+ 40 50 70+"),
    ("repairs", "serial,hours,event|a,40,1|b,30,1|a,40,0|b,70,0", "30 40 40+"),
    ("run-outs", "hours|212|480|1000|733|1000", "212 480 733 1000+*2"),
    ("run-outs", "Last;Lastwechsel|9;41000|8;250000|7;250000|6;250000", "41000 250000+*3"),
    ("bounds", "p,q|7,14|14,21|14,21|21,28", "7-14 14-21*2 21-28"),
    ("warranty-long", "erä,p,q,r|A,9,1,2|A,9,2,3|B,8,1,1", "0-1*3 1-2*3 1+*7 2+*4"),
    ("counts", "day,germinated|2,3|4,12|6,0|8,1", "2*3 4*12 8"),
    ("counts", "t,popped,censored|5,3,0|11,5,2|15,0,9", "5*3 11*5 11+*2 15+*9"),
    ("progressive", "time,taken off|1.5,2|2.5,0", "1.5 1.5+*2 2.5"),
    ("time-on-study", "edad_inicio,edad_fin,muerto|60,65,1|70,79,0", "5 9+"),
    ("time-on-study", "age_in,age_out,dead|60,65,1|70,79,0", "5 9+"),
]


@pytest.mark.parametrize(("name", "text", "sample"), TAKEN)
def test_a_layout_that_the_table_shows_is_taken(name, text, sample):
    data = read(text)
    assert (data.layout, spelled(data)) == (LAYOUTS[name].title, sample)
    assert possible_layouts(table(text), Choices())[0] == name


@pytest.mark.parametrize(("name", "text", "sample"), ASKED)
def test_a_layout_that_is_only_likely_is_offered(name, text, sample):
    with pytest.raises(AmbiguousDataError) as asked:
        read(text)
    assert asked.value.option == "layout"
    assert name in asked.value.candidates
    assert spelled(read(text, layout=name)) == sample


@pytest.mark.parametrize(
    "text",
    [
        "time,status,age,dose|5,1,70,10|9,0,61,20|12,1,55,10|14,1,40,20",
        "time,status,at risk|5,1,4|9,0,3|12,1,2|14,1,1",
        "hours,median rank,prob|5,0.16,0.2|9,0.39,0.4|17,0.61,0.6|19,0.84,0.8",
        "hours,temp|5,200|9,180|12,150|14,100",
        "days,tmin,tmax|5,10,20|9,12,22|12,9,19",
        "days,event,age,sold|5,1,50,300|9,0,61,300|12,1,44,420",
        "days,dead,nodes|5,0,3|9,1,2|12,0,2|15,1,1",
        "days,risk score|5,7|9,4|12,3",
        "days|3|3|4|4|5|5",
        "months,children|1.5,2|2.7,0|3.1,1|4.9,3|6.6,1",
        "Prüfling,Standzeit|1,120|2,95|3,210",
        "days,dead,ward|5,1,a|9,0,a|5,1,b|12,0,b|7,0,c",
        "id,survival|1,0.9|2,0.7|3,0.4",
    ],
)
def test_an_ordinary_table_needs_no_question_or_warning(text):
    data = read(text)
    assert (data.layout, data.units, data.cautions) == ("a list of times", text.count("|"), [])


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("id,days,event|1,8,1|1,16,1|2,23,0|2,30,1|3,5,1|3,9,0", "`visits` or `repairs`"),
        ("hours,k|5,3|9,0|12,4", "`progressive`"),
        ("hours,poistetut|5,3|9,0|12,0|20,1", "`progressive`"),
        ("hours,rejects|100,3|200,5|300,0|400,2", "`counts`"),
        ("day,dead,lost,eaten|5,3,0,0|10,5,2,1|15,2,3,0", "Did not count `eaten`"),
        ("time,dead,alive|NA,1,29|20,4,25|30,7,18|40,3,15", "do not add up"),
        ("koe,days,dead|a,5,0|a,9,1|b,5,0|b,9,0|c,4,1", "`visits`"),
        ("day,alive|5,18|10,13|15,10", "time 0"),
    ],
)
def test_what_only_might_be_another_layout_gets_a_warning(text, doubt):
    assert doubt in " ".join(read(text).cautions)


@pytest.mark.parametrize(
    "text",
    [
        "Jahre;Anteil|1;0,95|2;0,81|3;0,55",
        "survival (%),day|100,0|92,7|71,12",
        "Jahr;Überlebensrate|0;100%|1;90%|2;72%|3;55%",
        "t,R(t)|100,0.95|200,0.8|300,0.55",
        "week,p|1,1.0|2,0.9|3,0.6",
    ],
)
def test_a_survival_curve_is_refused(text):
    with pytest.raises(InputError, match="survival curve"):
        read(text)


def test_a_time_beside_a_one_letter_covariate_is_asked_about():
    with pytest.raises(AmbiguousDataError) as asked:
        read("x;event;fu|1.5;1;12|0.5;0;30")
    assert asked.value.candidates[:2] == ("fu", "x")


def test_survivors_with_no_time_may_be_given_one():
    assert spelled(read("days to death,id|5,1|NA,2|9,3", as_of="30")) == "5 9 30+"


def test_a_tally_may_have_fallen_since_the_row_before():
    text = "day,dead,alive|5,2,18|10,5,13|15,3,10"
    assert spelled(read(text, tally="since")) == "0-5*2 5-10*5 10-15*3 15+*10"
    assert "no tally" in read("hours|5|9", tally="since").cautions[0]


def test_a_layout_that_cannot_read_the_table_names_those_that_can():
    with pytest.raises(InputError, match=r"cannot be read as a warranty chart.*`times`"):
        read("hours|5|9", layout="warranty")
    with pytest.raises(InputError, match="no layout `tally`"):
        read("hours|5|9", layout="tally")
    assert possible_layouts(table("hours|5|9"), Choices(where={"lot": "A"})) == []


@pytest.mark.parametrize(
    "periods",
    [
        "2023-11 2023-12 2024-01 2024-02",
        "Nov Dec Jan Feb",
        "Nov-23 Dez-23 Jan-24 Feb-24",
        "11/2023 12/2023 01/2024 02/2024",
        "2023Q3 2023Q4 2024Q1 2024Q2",
        "202311 202312 202401 202402",
        "2023-12-01 2024-01-01 2024-02-01 2024-03-01",
        "2024-01-01 2024-01-08 2024-01-15 2024-01-22",
        "11 12 13 14",
    ],
)
def test_a_return_is_as_old_as_the_periods_since_its_shipment(periods):
    a, b, c, d = periods.split()
    rows = f"{d},3,{c},80|{b},1,{a},100|{c},4,{a},100|{d},6,{a},100|{c},2,{b},90|{d},5,{b},90"
    assert spelled(read(f"return month,returns,ship month,shipped|{rows}")) == RETURNS


def test_a_lot_runs_on_through_periods_with_no_returns():
    text = "sent,sold,back,claims|Jan,50,Feb,2|Jan,50,Apr,1|Feb,40,Mar,3"
    assert spelled(read(text)) == "0-1*5 2-3 2+*37 3+*47"


def test_of_two_unknown_counts_the_user_names_the_failures():
    text = "Woche;Brüche;Abbrüche|1;3;0|2;5;1|3;0;9"
    for option, answers in (("layout", {}), ("count", {"layout": "counts"})):
        with pytest.raises(AmbiguousDataError) as asked:
            read(text, **answers)
        assert asked.value.option == option
    data = read(text, layout="counts", count="Brüche")
    assert spelled(data) == "1*3 2*5 2+ 3+*9"
    assert "`Abbrüche` as the units withdrawn" in data.cautions[0]


def test_a_life_table_with_a_missing_time_is_not_two_lists():
    with pytest.raises(AmbiguousDataError):
        read("day,dead,alive|NA,1,29|20,4,25|30,7,18")


@pytest.mark.parametrize(
    "text",
    [
        "hours,status,lot|about 5,failed,A|9,failed,B|12,running,A",
        "hours,status,lot|#DIV/0!,failed,A|9,failed,B|12,running,A",
        "Month,Shipped,Feb,Mar,Apr|Jan,about 100,1,4,6|Feb,90,,2,5|Mar,80,,,3",
    ],
)
def test_a_damaged_first_row_is_named(text):
    with pytest.raises(BadRowsError, match="Row 2"):
        read(text)
