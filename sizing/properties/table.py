"""The pure fluids of CoolProp, by their English and Italian names and their formulas."""

from typing import NamedTuple


class PureFluid(NamedTuple):
    """A fluid's names. `synonyms` are separated by commas."""

    coolprop: str
    en: str
    it: str
    formula: str = ""
    synonyms: str = ""


# CoolProp's name | English | Italian | formula | other names. Isomers: the commonest first.
_NAMED = """
Water | water | acqua | H2O | cooling water, acqua di raffreddamento, hot water, acqua calda, \
cold water, acqua fredda, chilled water, acqua refrigerata, feedwater, boiler feedwater, BFW, \
acqua alimento, acqua di alimento, demineralised water, demineralized water, demin water, \
acqua demineralizzata, acqua demi, fresh water, potable water, acqua potabile, R718
Air | air | aria | | dry air, aria secca, compressed air, aria compressa, instrument air, \
aria strumenti, plant air, R729
Nitrogen | nitrogen | azoto | N2 | R728
Oxygen | oxygen | ossigeno | O2 |
Argon | argon | argon | Ar | argo
Helium | helium | elio | He |
Hydrogen | hydrogen | idrogeno | H2 |
Neon | neon | neon | Ne |
Krypton | krypton | kripton | Kr | cripto, cripton
Xenon | xenon | xeno | Xe |
CarbonDioxide | carbon dioxide | anidride carbonica | CO2 | biossido di carbonio, \
diossido di carbonio, R744
CarbonMonoxide | carbon monoxide | monossido di carbonio | CO | ossido di carbonio
Ammonia | ammonia | ammoniaca | NH3 | anhydrous ammonia, ammoniaca anidra, R717
Methane | methane | metano | CH4 | R50
Ethane | ethane | etano | C2H6 | R170
n-Propane | propane | propano | C3H8 | R290
n-Butane | n-butane | n-butano | C4H10 | butane, butano, nC4H10, nC4, R600
IsoButane | isobutane | isobutano | C4H10 | i-butane, iC4H10, iC4, R600a
n-Pentane | n-pentane | n-pentano | C5H12 | pentane, pentano, nC5H12, nC5
Isopentane | isopentane | isopentano | C5H12 | i-pentane, iC5H12, iC5
Neopentane | neopentane | neopentano | C5H12 |
n-Hexane | n-hexane | n-esano | C6H14 | hexane, esano, nC6
Isohexane | isohexane | isoesano | C6H14 |
n-Heptane | n-heptane | n-eptano | C7H16 | heptane, eptano
n-Octane | n-octane | n-ottano | C8H18 | octane, ottano
n-Nonane | n-nonane | n-nonano | C9H20 | nonane, nonano
n-Decane | n-decane | n-decano | C10H22 | decane, decano
n-Undecane | n-undecane | n-undecano | C11H24 | undecane, undecano
n-Dodecane | n-dodecane | n-dodecano | C12H26 | dodecane, dodecano
Ethylene | ethylene | etilene | C2H4 | ethene, etene, R1150
Propylene | propylene | propilene | C3H6 | propene, R1270
CycloPropane | cyclopropane | ciclopropano | C3H6 |
Propyne | propyne | propino | C3H4 |
1-Butene | 1-butene | 1-butene | C4H8 | butene, butylene, butilene
IsoButene | isobutene | isobutene | C4H8 | isobutylene, isobutilene
cis-2-Butene | cis-2-butene | cis-2-butene | C4H8 |
trans-2-Butene | trans-2-butene | trans-2-butene | C4H8 |
Cyclopentane | cyclopentane | ciclopentano | C5H10 |
CycloHexane | cyclohexane | cicloesano | C6H12 |
Benzene | benzene | benzene | C6H6 | benzolo
Toluene | toluene | toluene | C7H8 | toluolo
m-Xylene | m-xylene | m-xilene | C8H10 |
o-Xylene | o-xylene | o-xilene | C8H10 |
p-Xylene | p-xylene | p-xilene | C8H10 |
EthylBenzene | ethylbenzene | etilbenzene | C8H10 |
Methanol | methanol | metanolo | CH3OH | CH4O, methyl alcohol, alcol metilico, MeOH
Ethanol | ethanol | etanolo | C2H5OH | C2H6O, ethyl alcohol, alcol etilico, EtOH
Acetone | acetone | acetone | C3H6O |
DimethylEther | dimethyl ether | etere dimetilico | CH3OCH3 | DME
DiethylEther | diethyl ether | etere dietilico | C4H10O |
DimethylCarbonate | dimethyl carbonate | dimetilcarbonato | C3H6O3 |
EthyleneOxide | ethylene oxide | ossido di etilene | C2H4O |
Tetrahydrofuran | tetrahydrofuran | tetraidrofurano | C4H8O | THF
PropyleneGlycol | pure propylene glycol | glicole propilenico puro | C3H8O2 |
Dichloroethane | 1,2-dichloroethane | 1,2-dicloroetano | C2H4Cl2 | dicloroetano, EDC
VinylChloride | vinyl chloride | cloruro di vinile | C2H3Cl | VCM, CVM
Chlorine | chlorine | cloro | Cl2 |
Fluorine | fluorine | fluoro | F2 |
HydrogenChloride | hydrogen chloride | cloruro di idrogeno | HCl |
HydrogenSulfide | hydrogen sulphide | idrogeno solforato | H2S | acido solfidrico, \
solfuro di idrogeno
SulfurDioxide | sulphur dioxide | anidride solforosa | SO2 | biossido di zolfo
SulfurHexafluoride | sulphur hexafluoride | esafluoruro di zolfo | SF6 |
CarbonylSulfide | carbonyl sulphide | solfuro di carbonile | COS |
NitrousOxide | nitrous oxide | protossido di azoto | N2O |
HeavyWater | heavy water | acqua pesante | D2O |
Deuterium | deuterium | deuterio | D2 |
ParaHydrogen | parahydrogen | paraidrogeno | |
OrthoHydrogen | orthohydrogen | ortoidrogeno | |
ParaDeuterium | paradeuterium | paradeuterio | |
OrthoDeuterium | orthodeuterium | ortodeuterio | |
MethylLinoleate | methyl linoleate | linoleato di metile | C19H34O2 |
MethylLinolenate | methyl linolenate | linolenato di metile | C19H32O2 |
MethylOleate | methyl oleate | oleato di metile | C19H36O2 |
MethylPalmitate | methyl palmitate | palmitato di metile | C17H34O2 |
MethylStearate | methyl stearate | stearato di metile | C19H38O2 |
n-Perfluorobutane | perfluorobutane | perfluorobutano | C4F10 |
n-Perfluoropentane | perfluoropentane | perfluoropentano | C5F12 |
n-Perfluorohexane | perfluorohexane | perfluoroesano | C6F14 |
"""
# Refrigerants and siloxanes, which go by the same code in both languages.
_CODED = """
R11 R12 R13 R13I1 R14 R21 R22 R23 R32 R40 R41 R113 R114 R115 R116 R123 R124 R125 R134a R141b R142b
R143a R152A R161 R218 R227EA R236EA R236FA R245ca R245fa R365MFC R404A R407C R410A R507A R1123
R1130(E) R1132(E) R1132a R1224YDZ R1233zd(E) R1234yf R1234ze(E) R1234ze(Z) R1243zf R1336mzz(E)
R1336mzz(Z) RC318 HFE143m Novec649 SES36 D4 D5 D6 MM MDM MD2M MD3M MD4M
"""


def _of_row(row: str) -> PureFluid:
    coolprop, en, it, formula, synonyms = (cell.strip() for cell in row.split("|"))
    return PureFluid(coolprop, en, it, formula, synonyms)


_NAMED_FLUIDS = [_of_row(row) for row in _NAMED.strip().splitlines()]
_CODED_FLUIDS = [PureFluid(coolprop=code, en=code, it=code) for code in _CODED.split()]
PURE_FLUIDS = tuple(_NAMED_FLUIDS + _CODED_FLUIDS)
WATER = PURE_FLUIDS[0]
