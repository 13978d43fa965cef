"""Lists of usual values that several fields share, or that are too long for their line."""

from catalog.valves.wording import TRIMS
from common.languages import LANGUAGES

YES_NO = "yes | sì; no"
POSITIONS = "closed | chiusa; open | aperta; locked | bloccata"
ALLOYS = "AISI 316; AISI 304; AISI 410; 17-4 PH; Monel 400"
CURVES = "linear | lineare; equal percentage | equipercentuale; quick opening | apertura rapida"
EX = "Ex ia; Ex d"
RATINGS = "; ".join(
    [f"PN {pn}" for pn in (10, 16, 25, 40, 63, 100, 160, 250, 320, 400)]
    + [f"Class {rating}" for rating in (150, 300, 600, 900, 1500, 2500)]
)
BUILT_IN_TRIMS = "; ".join(" | ".join(map(trim.say, LANGUAGES)) for trim in TRIMS)
