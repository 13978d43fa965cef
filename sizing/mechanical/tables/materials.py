"""Body materials: their rating tables, their limits, and the names that people give them.

The limits are those of ASME B16.34 and of makers' tables, through public transcriptions. An EN
grade's class group is that of its nearest ASTM equivalent.
"""

# name | group in `CLASS_RATINGS` | table in `PN_SHARES` | least and most °C | family | other names
# A grade is also known without its specification's number: "WCB" for A216 WCB.
MATERIALS = """
A216 WCB      | 1.1  | 1.0619 |  -29 | 427 | carbon    |
A105          | 1.1  | 1.0619 |  -29 | 427 | carbon    | A105N
A350 LF2      | 1.1  | 1.0619 |  -46 | 427 | carbon    | LF2 Cl 1; LF2 Class 1
A216 WCC      | 1.2  | 1.0619 |  -29 | 427 | carbon    |
A352 LCC      | 1.2  | 1.0619 |  -46 | 340 | carbon    | 1.6220
A352 LCB      | 1.3  | 1.0619 |  -46 | 343 | carbon    |
A217 WC6      | 1.9  |        |  -29 | 593 | alloy     | 1.7357; G17CrMo5-5
A182 F11      | 1.9  |        |  -29 | 593 | alloy     | F11 Cl 2; F11 Class 2
A217 WC9      | 1.10 |        |  -29 | 593 | alloy     | 1.7379; G17CrMo9-10
A182 F22      | 1.10 |        |  -29 | 593 | alloy     | F22 Cl 3; F22 Class 3
A217 C12A     | 1.15 |        |  -29 | 649 | alloy     |
A182 F91      | 1.15 |        |  -29 | 649 | alloy     |
A351 CF8      | 2.1  |        | -254 | 538 | stainless | 1.4308
A351 CF3      | 2.1  |        | -254 | 427 | stainless |
A182 F304     | 2.1  |        | -254 | 538 | stainless | 304
A351 CF8M     | 2.2  | 1.4408 | -254 | 538 | stainless |
A351 CF3M     | 2.2  |        | -254 | 454 | stainless | 1.4409
A182 F316     | 2.2  | 1.4408 | -254 | 538 | stainless | 316
A182 F304L    | 2.3  |        | -254 | 450 | stainless | 304L
A182 F316L    | 2.3  |        | -254 | 450 | stainless | 316L
A182 F51      | 2.8  |        |      | 316 | duplex    | 1.4462; S31803
A995 CD3MN    | 2.8  |        |      | 260 | duplex    | 4A
A995 CD3MWCuN | 2.8  |        |  -51 | 316 | super duplex | 6A
A494 M35-1    | 3.4  |        | -198 | 475 | nickel    | Monel; Monel 400; N04400
1.0619        | 1.1  | 1.0619 |  -10 | 450 | carbon    | GP240GH; GS-C25
1.4408        | 2.2  | 1.4408 | -196 | 400 | stainless | GX5CrNiMo19-11-2
A126 B        | grey iron    | iron | -29 | 232 | grey iron    | A126 Class B; A126 Cl B
A395          | ductile iron | iron | -29 | 343 | ductile iron |
EN-GJL-250    | grey iron    | iron | -10 | 300 | grey iron    | GJL-250; GG-25; JL1040
EN-GJS-400-18 | ductile iron | iron | -10 | 350 | ductile iron | GJS-400-18; GGG-40.3; JS1049
"""

# Words for a kind of material: the grade that they stand for when alone, and the families whose
# grades they only describe, as in "stainless steel CF3M".
KINDS = (
    (
        "carbon steel; C.S.; CS; acciaio al carbonio; acciaio carbonio; acc. al carbonio",
        "A216 WCB",
        "carbon",
    ),
    (
        "stainless; S.S.; SS; SST; inox; inossidabile",
        "A351 CF8M",
        "stainless; duplex; super duplex",
    ),
    ("duplex", "A182 F51", "duplex; super duplex"),
    ("super duplex; superduplex", "A995 CD3MWCuN", "super duplex"),
    (
        "grey iron; gray iron; grey cast iron; gray cast iron; ghisa grigia",
        "EN-GJL-250",
        "grey iron",
    ),
    ("cast iron; CI; ghisa", "EN-GJL-250", "grey iron; ductile iron"),
    (
        "ductile iron; ductile cast iron; nodular iron; nodular cast iron; SG iron; "
        "DI; ghisa sferoidale; GGG-40; GJS-400-15",
        "EN-GJS-400-18",
        "ductile iron",
    ),
    # These name no grade by themselves.
    ("low temperature carbon steel; low temp carbon steel; LTCS", "", "carbon"),
    ("alloy steel; chrome moly; Cr-Mo; CrMo; acciaio legato", "", "alloy"),
)  # fmt: skip
