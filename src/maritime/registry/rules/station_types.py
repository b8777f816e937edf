"""Which kinds of identity go with a type of station, however it is written."""

import re
from functools import lru_cache

from maritime.identity import Kind
from maritime.registry.columns.headings import words

# A type may fit several kinds: a "coast guard vessel" or a "buoy tender" is a ship, and a "light vessel" may be either.
TYPE_WORDS = {
    Kind.SHIP: "ship|vessel|boat|cargo|tanker|fishing|trawler|yacht|sailing|passenger|ferry|tug|tender|carrier|reefer"
    "|pleasure|speed craft|dredger|epirb|coast ?guard|coastal|coaster|offshore|inshore|platform|rig|lifeboat"
    "|navire|bateau|buque|barco|pesquero|navio|schiff|nave|schip|vaartuig|skip|fartoy|судно|.*船",
    Kind.GROUP: "group|fleet|groupe|grupo|gruppe|gruppo|groep|группа",
    Kind.COAST: "coast|coastal|shore|base|port station|pilot station|m?rcc|vts|cotiere|costera|costeira|costiera"
    "|kusten?(funk)?(stelle|station)|kuststation|kyst(radio|stasjon)|береговая|海岸电台",
    Kind.SAR_AIRCRAFT: "aircraft|helicopter|aeroplane",
    # M.585-9 Annex 1, 4.2, and the types that an aid's AIS message can state.
    Kind.AID_TO_NAVIGATION: "a ?to ?n|aids? to navigation|navaid|buoy|lighthouse|light|lightship|lanby|rig|platform"
    "|structure|racon|mark|beacon|reference point|bouee|boya|boia|boa|boei|boye|буй|航标",
    # M.585-9 Annex 1, 5.2.
    Kind.CRAFT: "^craft|daughter|associated|parent|tender|life ?boat|life ?raft"
    "|(rescue|work) ?(boat|craft)|survival|launch",
    Kind.HANDHELD: "hand ?held|portable",
    Kind.SART: "sart",
    Kind.MOB: "mob|overboard",
    Kind.EPIRB: "epirb|beacon",
    Kind.AMRD: "amrd|autonomous|buoy",
}


@lru_cache(maxsize=4096)
def kinds_of(text: str) -> frozenset[Kind]:
    """Nothing, if it is not understood."""
    plain = re.sub(r"\b(off|in) shore\b", r"\1shore", words(text[:100]))
    return frozenset(kind for kind, pattern in TYPE_WORDS.items() if re.search(rf"\b({pattern})s?\b", plain))
