"""What a column's heading says that it holds, in the languages that lists come in."""

import re
import unicodedata
from enum import IntEnum, StrEnum
from functools import cache
from typing import NamedTuple, Self

from maritime.errors import InvalidValue


class Role(StrEnum):
    """What a column tells about the identity in its row."""

    FLAG = "flag"
    TYPE = "type"
    IMO = "imo"
    CALL_SIGN = "call_sign"
    NAME = "name"
    PARENT = "parent"
    BEACON = "beacon"
    ASSIGNED = "assigned"
    WITHDRAWN = "withdrawn"
    STATUS = "status"

    @classmethod
    def _missing_(cls, value: object) -> Self:
        if (name := re.sub("[ -]", "_", str(value).strip().upper())) in cls.__members__:
            return cls[name]
        raise InvalidValue(f"{value!r} is not a role; give one of {', '.join(cls)}")


class Certainty(IntEnum):
    """How surely a heading means its role. A date that is only `POSSIBLE` must also look like one."""

    POSSIBLE = 0
    LIKELY = 2
    SURE = 4


class Meaning(NamedTuple):
    role: Role
    score: int  # its certainty, and one more if it says that it is the vessel's


# Each term is a pattern for all of a heading but its fillers and its word for a vessel, as `words` spells it.
# The languages run English, French, Spanish, Portuguese, German, Italian, Dutch, Norwegian, Russian, Chinese.
TERMS: dict[tuple[Role, Certainty], str] = {
    (
        Role.FLAG,
        Certainty.SURE,
    ): r"flag( (state|name|registry|country))?|(etat )?pavillon|"
    r"(estado |pais )?(bandera|pabellon|bandeira|pavilhao)|flagge(nstaat)?|(stato )?bandiera"
    r"|vlag(gen)?(staat)?|flagg(stat)?|(государство |страна )?флага?"
    r"|船?旗国?|国旗|船籍国|船?旗國|船籍國|國旗",
    (Role.FLAG, Certainty.LIKELY): r"(country|state) regist(ry|ration)|administration|adm|geo(graphical)? area"
    r"|nationalit(y|e|at|a|eit|et)|nacionalidade?|nasjonalitet|pays immatriculation|pais (registro|registo|matricula)"
    r"|registerland|paese immatricolazione|land registratie|страна регистрации|国籍|國籍",
    (Role.FLAG, Certainty.POSSIBLE): r"country( name)?|pays|pais|land|paese|nazione|страна|государство|国家|國家",
    (
        Role.TYPE,
        Certainty.SURE,
    ): r"(ship|vessel|station|device )?type|identity type|kind|tipo|(schiffs|fahrzeug)?(typ|art)"
    r"|(scheeps|skips|fartoys?)type|soort|тип|类型|類型|种类|種類|船型",
    (Role.TYPE, Certainty.LIKELY): r"categor(y|ie|ia)|kategorie?|категория",
    (Role.IMO, Certainty.SURE): r"(lr ?)?imo ?(no|nr|num|nummer|number|registration)?|omi|uvi|имо",
    (
        Role.CALL_SIGN,
        Certainty.SURE,
    ): r"(international )?(radio )?(call ?sign|indicatif( appel)?|rufzeichen|roep(naam|letters)"
    r"|(distintivo|indicativo)( (llamada|chamada|chiamata))?|nominativo( (internazionale|chiamata))?)|i?rcs"
    r"|(senal )?distintiva|unterscheidungssignal|(radio)?kallesignal|kjenningssignal|позывной( сигнал)?|呼号|呼號",
    (Role.NAME, Certainty.LIKELY): r"name|nom|nombre|nome|naam|navn|название|наименование|имя|名称|名稱|名",
    (
        Role.NAME,
        Certainty.SURE,
    ): r"(ship|vessel|boat|schiffs|boots)name|scheepsnaam|(skips|fartoys?)navn|(中文|英文)?船名",
    (
        Role.PARENT,
        Certainty.SURE,
    ): r".*(\b(parent|mother ?ship|mere|nodriza|madre|mae|mutterschiff|moederschip|mode?rskip)\b|母船).*",
    (Role.BEACON, Certainty.SURE): r".*\b(hex|hexid|uin)\b.*|beacon|epirb|balise|(radio)?baliza|rls|арб",
    (Role.ASSIGNED, Certainty.SURE): r"(assign|issue|allocat|grant)\w*|attribu\w+|delivr\w+|alta|asigna\w+|atribui\w+"
    r"|emiss\w+|zu(teilung|geteilt)\w*|ausgestellt|assegna\w+|rilasci\w+|toe(gekend|kenning|gewezen)\w*|tildel\w+|utstedt"
    r"|присвоен\w*|выда[нч]\w*|指配|核发|核發|分配|发放|签发",
    (
        Role.ASSIGNED,
        Certainty.POSSIBLE,
    ): r"registered|registration|(event )?start\w*|from|debut|inicio|desde|beginn|von|ab"
    r"|inizio|dal|vanaf|fra|начал\w+|регистрации|登记|登記",
    (
        Role.WITHDRAWN,
        Certainty.SURE,
    ): r"(withdraw|cancel|revo[kc]|deregist)\w*|retire(d|ment)?|ceased|surrendered|retrait"
    r"|radi(e|ation)|annul\w+|baja|baixa|anula\w+|retirad[ao]"
    r"|(losch|widerruf|entzug|aufheb)\w*|geloscht|entzogen"
    r"|zuruckgezogen|ritir\w+|radiazione|ingetrokken|intrekking\w*|doorgehaald|inndratt|slettet"
    r"|trukket tilbake|tilbakekalt"
    r"|(аннулирова|отзыв|отозван|исключен|изъят)\w*|注销|註銷|撤销|撤銷|收回",
    # A licence that has run out may be renewed, so these free no number.
    (
        Role.WITHDRAWN,
        Certainty.POSSIBLE,
    ): r"(expir|releas)\w*|(event )?end(ed|s)?|until|to|fin|hasta|caducidad|validade|ate"
    r"|bis|ablauf\w*|scadenza|fine|tot|vervalt|til|utlop\w*|окончания|有效期至?",
    (Role.STATUS, Certainty.SURE): r"status|statut|etat|estado|situacion|situacao|stato|статус|状态|狀態",
}
VESSEL_WORDS = re.compile(
    r"\b(ship|vessel|boat|station|navire|bateau|buque|barco|embarcacion|navio|embarcacao|schiff(e?s)?|nave"
    r"|imbarcazione|schip|vaartuig|skip(ets)?|fartoy(ets)?|судн[оа])\b|船舶"
)
FILLERS = re.compile(
    r"\b(of|on|at|the|s|de|du|la|d|l|del|do|da|des|der|di|della|van|am|no|nr|n|num|number|numero|nummer|id|code|codigo"
    r"|iso ?[23]?|date|fecha|data|datum|dato|valid|valido|gultig|geldig|gyldig|номер|дата|код)\b"
    r"|日期|时间|時間|编号|編號|号码|號碼|(?<!呼)[号號]"
)
IDENTITY = re.compile(
    r"m ?m ?s ?i|\bismm\b|maritime .*identit|^user ?id$|^dsc (id|no|number)$|\b(ммси|импс)\b|移[动動].*[识識][别別]"
)
OTHER_NUMBERS = re.compile(r"phone|\btel\b|tele?fon|\bfax\b|mobile no|inmarsat|телефон|电话|電話")
TIME = re.compile(r"time ?stamp|date ?time|\btime\b|\butc\b")
MOTION = re.compile(r"lat|latitude|sog|cog|speed|course|heading")
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "\u0131": "i", "°": " ", "№": " no "}
)


def words(name: str) -> str:
    """In lower case, with one space between words, and no accents on Latin letters."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold().translate(_PLAIN_LETTERS)
    plain = re.sub(r"(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFKD", spaced))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", plain)))


@cache
def meaning_of(heading: str) -> Meaning | None:
    """Of a heading as `words` spells it."""
    rest, vessel_words = VESSEL_WORDS.subn(" ", heading)
    rest = " ".join(FILLERS.sub(" ", rest).split())
    if not rest:
        return Meaning(Role.NAME, Certainty.POSSIBLE) if VESSEL_WORDS.fullmatch(heading) else None
    for (role, certainty), pattern in TERMS.items():
        if re.fullmatch(pattern, rest):
            return Meaning(role, certainty + min(vessel_words, 1))
    return None


def role_of(heading: str) -> Role | None:
    meaning = meaning_of(heading)
    return meaning.role if meaning else None
