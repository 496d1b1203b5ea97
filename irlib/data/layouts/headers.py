"""The words in headers that point to one layout or another."""

import re

from irlib.data.cells.patterns import plain
from irlib.data.cells.vocabulary import side, words


class Words:
    """Whole words, phrases joined by `_`, and stems (`dead*`) that may stand anywhere in a word."""

    def __init__(self, text: str) -> None:
        parts = (f"{w[:-1]}" if w.endswith("*") else rf"\b{w}\b" for w in plain(text).split())
        self._pattern = re.compile("|".join(parts).replace("_", " "))

    def __call__(self, header: str) -> bool:
        return bool(self._pattern.search(_spaced(header)))


def _spaced(header: str) -> str:
    return re.sub(r"(?<=\D)(?=\d)", " ", " ".join(words(header)))


_DEATHS = Words("""dead* death* died fail* breakdown* tot tote gestorben ausfäll* ausfall* mort
    morts morti mortos muert* décès pannes fallos fallas falhas guasti avería* óbito* zgon*
    dood döda døde martw* decessi kuolleet отказ* умер* 死亡* 故障* 失效*""")
WITHDRAWN = Words("""cens censor* censur* zensiert* withdr* removed removals lost susp suspen*
    taken_off dropout* dropped_out escaped
    entnommen entfernt retir* ritirat* removid* perdus perdidos снят* 打ち切り* 删失*""")
LIVING = Words("""alive living live surviving survivors remaining left working intact lebend*
    überlebend* verbleibend* vivant* survivant* restant* vivos vivas vivi sobreviv* superviv*
    still levend* levande superstiti żyw* жив* 生存数* 存活数*""")
AT_RISK = Words("""at_risk atrisk n_risk nrisk no_risk number_risk risk_set à_risque en_riesgo
    em_risco a_rischio unter_risiko entering exposed""")
CUMULATIVE = Words("cum cumul* kumul* acumul* накоп* 累積* 累计*")
TOTAL = Words("total* sum summe gesamt* initial tested всего 合計*")
SHIPPED = Words("""ship* sold sales produced production delivered built geliefert verkauft
    ausgeliefert stückzahl vendu* ventes livré* expédié* vendid* ventas enviad* vendut* продан*
    出荷* 销量*""")
RETURNS = Words("return* claim* rückl* retour* reklam* devol* resi возврат* 返品* 退货*")
FOLLOW_UP = Words("""last follow* contact fu seen current letzte* aktuell* dernier* dernière suivi
    actuel* último seguimiento""")
AGE = Words("""age alter eintrittsalter austrittsalter âge edad idade età wiek leeftijd возраст
    年齢* 年龄*""")
PERIOD = Words("month week quarter year period monat* woche* jahr mois semaine mes semana")
ENTERING = Words(
    "in entry enter* start* enrol* baseline eintritt* entrée début entrada inicio ingresso"
)
LEAVING = Words("out exit end stop leav* austritt* sortie fin salida saída uscita")
SHARE = Words("""proportion fraction share percent* pct prob* anteil prozent pourcent* porcent*
    reliability unreliability cdf km""")
CURVE = Words("surv survival survie supervivencia sobrevivência überleben* mortality s r_t f_t")
LOWER = Words("""min tmin xmin minimum lo low lower tlo tlow lb tleft earliest after from negative
    good ok inf inferior inférieur* unter* desde od от 下限*""")
UPPER = Words("""max tmax xmax maximum hi high upper thi thigh ub tright latest before to positive
    bad found sup superior supérieur* ober* hasta do до 上限*""")
UNIT = Words("""id serial sn unit patient* subject machine system asset vehicle device pump engine
    truck bus turbine compressor participant person pacjent paziente fahrzeug
    animal mouse einheit gerät maschine anlage unité unidad paciente equipo máquina""")


def says_failed(header: str) -> bool:
    """Whether a header speaks of failures, and not of survivors."""
    return side(header) == "failed" or (_DEATHS(header) and not says_running(header))


def says_running(header: str) -> bool:
    """Whether a header speaks of units that had not failed."""
    return side(header) == "right" or (WITHDRAWN(header) and "left" not in words(header))


def says_share(header: str) -> bool:
    return "%" in header or SHARE(header)
