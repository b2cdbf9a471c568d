"""Headings in European languages other than English, German, French and Italian.

A word that is also a party's name, as Razem and Spolu ("together") are, belongs in WHOLE or nowhere.
"""

from biprop.model.names import without_accents


def _words(text: str) -> tuple[str, ...]:
    return tuple(without_accents(text).casefold().split())


DISTRICT = _words(
    "circunscripción circumscripció distrito districte círculo circul kieskring kiesdistrict valgkreds "
    "storkreds valkrets valgdistrikt vaalipiiri kjördæmi okręg obvod választókerület circumscripție"
)
WIDER = _words("provincia província provincie province fylke kraj județ chantun")
UNIT = _words("municipio municipi concelho freguesia gemeente kommune kommun kunta gmina obec vischnanca")
PARTY = _words("partido partidos partit partida partij lijst puolue flokkur partia strana partid stranka")
VOTES = _words(
    "votos voto vots vuschs stemmen stemmer stemmesedler röster äänet ääniä äänimäärä atkvæði seðlar głosy "
    "głosów hlasy hlasů hlasov szavazat szavazatok voturi glasovi glasov glasova glasovnice listići ψήφοι "
    "ψηφοδέλτια papeletas cedels karty"
)
SEATS = _words(
    "escaños escons mandatos zetels mandater mandat paikat þingsæti mandaty mandátů mandátum sezs έδρες"
)
TOTAL = _words("totaal totalt yhteensä samtals ogółem celkem összesen ukupno σύνολο")
WHOLE = _words("razem spolu skupaj summa suma soma")
SHARE = _words("porcentaje percentagem percentatge procent prosent andel osuus hlutfall százalék ποσοστό")
BLANK = _words(
    "blanco blancos nulo nulos branco brancos nuls vidas vids nunvalaivlas nunvalaivels ongeldig ongeldige "
    "blanke blanka ugyldige ugyldig forkastede ogiltiga tyhjät hylätyt mitättömät auðir auð ógildir ógild "
    "nieważne nieważnych puste neplatné neplatných prázdné prázdne érvénytelen üres nule albe anulate "
    "neveljavne neveljavni neveljavnih prazne nevažeći nevažećih prazni άκυρα λευκά inválidos"
)
VALID = _words(
    "válidos válidas vàlids valaivlas valaivels geldig geldige gyldige godkjente giltiga hyväksytyt gild "
    "gildir ważne ważnych platné platných érvényes valabile valabil exprimate veljavne veljavni veljavnih "
    "važeći važećih έγκυρα emitidos emesos uitgebrachte afgivne avgitte avgivna annetut greidd oddane"
)
ELECTORATE = _words(
    "censo cens electores electors eleitores inscritos votantes votants habitantes población població "
    "população kiesgerechtigden opgeroepenen inwoners stemmeberettigede stemmeberettigete røysteføre "
    "indbyggere innbyggere röstberättigade invånare äänioikeutetut äänioikeutettuja äänestäneet kjörskrá "
    "kjósendur íbúar uprawnieni uprawnionych mieszkańcy voliči voličů voličov választópolgárok "
    "választásra jogosultak alegători înscriși volivci upravičenci birači birača εγγεγραμμένοι ψηφίσαντες"
)
TURNOUT = _words(
    "participación participació participação participaziun abstención abstenciones abstenções "
    "abstenció abstenção opkomst "
    "valgdeltagelse stemmeprocent valgdeltakelse frammøte valdeltagande äänestysprosentti kjörsókn "
    "frekwencja účast účasť részvétel prezență udeležba odaziv izlaznost συμμετοχή αποχή"
)
LINKS = _words("em y i og och ja a na van el los")
