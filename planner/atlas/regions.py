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
    "US-AL": "Ala",
    "US-AR": "Ark",
    "US-AZ": "Ariz",
    "US-CA": "Calif",
    "US-CO": "Colo",
    "US-CT": "Conn",
    "US-DC": "D.C.",
    "US-DE": "Del",
    "US-FL": "Fla",
    "US-IL": "Ill",
    "US-IN": "Ind",
    "US-KS": "Kan",
    "US-MA": "Mass",
    "US-MI": "Mich",
    "US-MN": "Minn",
    "US-MS": "Miss",
    "US-MT": "Mont",
    "US-NC": "N.C",
    "US-ND": "N.D",
    "US-NE": "Neb",
    "US-NH": "N.H",
    "US-NJ": "N.J",
    "US-NM": "N.M",
    "US-NV": "Nev",
    "US-NY": "N.Y",
    "US-OK": "Okla",
    "US-OR": "Ore",
    "US-RI": "R.I",
    "US-SC": "S.C",
    "US-SD": "S.D",
    "US-TN": "Tenn",
    "US-TX": "Tex",
    "US-WA": "Wash",
    "US-WI": "Wis",
    "US-WV": "W.Va",
    "US-WY": "Wyo",
    "VN": "Viet Nam",
    "ZA": "ZAF, RSA",
}
_PART_OF = {"PR": "US", "GU": "US", "VI": "US", "HK": "CN", "MO": "CN"}


@cache
def _by_name() -> dict[str, set[str]]:
    found = defaultdict[str, set[str]](set)
    for code, name in towns().region_names.items():
        for each in filter(None, [code[-2:], name, *_OTHER_NAMES.get(code, "").split(",")]):
            found[folded(each)].add(code)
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
