"""Countries and US states, by the names and codes that people write after a town's."""

from collections import defaultdict
from functools import cache

from planner.atlas.towns import folded, towns

_OTHER_NAMES = {
    "AE": "UAE, ARE",
    "AT": "AUT, Österreich, Oesterreich",
    "AU": "AUS",
    "BA": "Bosnia",
    "BE": "BEL, België, Belgique, Belgien",
    "BR": "BRA, Brasil",
    "CA": "CAN",
    "CD": "DRC, DR Congo, Congo",
    "CG": "Congo",
    "CH": "CHE, Schweiz, Suisse, Svizzera",
    "CI": "Côte d'Ivoire",
    "CN": "CHN, PRC",
    "CV": "Cape Verde",
    "CZ": "CZE, Czech Republic, Česko",
    "DE": "DEU, GER, Deutschland, Allemagne, Duitsland",
    "DK": "DNK, Danmark",
    "ES": "ESP, España, Spanien, Espagne",
    "FI": "FIN, Suomi",
    "FR": "FRA, Frankreich, Francia, Frankrijk",
    "GB": "UK, U.K., GBR, Great Britain, Britain, England, Scotland, Wales, Northern Ireland",
    "GR": "GRC, EL, Hellas",
    "HR": "HRV, Hrvatska",
    "HU": "HUN, Magyarország",
    "IE": "IRL, Éire, Republic of Ireland",
    "IN": "IND",
    "IT": "ITA, Italia, Italien, Italie",
    "JP": "JPN",
    "KR": "KOR, Korea, Republic of Korea",
    "MK": "Macedonia",
    "MM": "Burma",
    "MX": "MEX",
    "NL": "NLD, Netherlands, Holland, Nederland, Niederlande, Pays-Bas",
    "NO": "NOR, Norge",
    "NZ": "NZL",
    "PL": "POL, Polska",
    "PS": "Palestine",
    "PT": "PRT",
    "RU": "RUS, Russian Federation",
    "SE": "SWE, Sverige",
    "SZ": "Swaziland",
    "TR": "TUR, Türkiye",
    "US": "USA, U.S., U.S.A., United States of America",
    "US-DC": "D.C.",
    "VN": "Viet Nam",
    "ZA": "ZAF, RSA",
}
_PART_OF = {"PR": "US", "GU": "US", "VI": "US", "HK": "CN", "MO": "CN"}
_SHORT_STATES = """AL Ala, AZ Ariz, AR Ark, CA Calif, CO Colo, CT Conn, DE Del, FL Fla, IL Ill, IN Ind, KS Kan, MA Mass,
    MI Mich, MN Minn, MS Miss, MT Mont, NE Neb, NV Nev, OK Okla, OR Ore, TN Tenn, TX Tex, WA Wash, WV W.Va, WI Wis,
    WY Wyo, NY N.Y, NJ N.J, NC N.C, SC S.C, NH N.H, NM N.M, ND N.D, SD S.D, RI R.I"""


@cache
def _by_name() -> dict[str, set[str]]:
    found = defaultdict[str, set[str]](set)
    for code, name in towns().region_names.items():
        for each in filter(None, [code[-2:], name, *_OTHER_NAMES.get(code, "").split(",")]):
            found[folded(each)].add(code)
    for code, short in map(str.split, _SHORT_STATES.split(",")):
        found[folded(short)].add(f"US-{code}")
    return dict(found)


def is_a_region(key: str) -> bool:
    """Of a folded name or code, as below."""
    return key in _by_name()


def is_spelt_out(key: str) -> bool:
    """A code may stand for something else: WA is also Western Australia, and FRA an airport."""
    return is_a_region(key) and (len(key) > 3 or key in ("uk", "usa"))


def lies_in(town: int, key: str) -> bool:
    region = towns().regions[town]
    return not _by_name().get(key, set()).isdisjoint((region, region[:2], _PART_OF.get(region)))
