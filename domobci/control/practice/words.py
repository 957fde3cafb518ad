"""What the screen says to the resident during practice."""

from domobci.schema import Label, Language

_WORDS = {
    "choose": Label(en="Choose: {}", es="Elige: {}"),
    "right": Label(en="Right!", es="¡Bien!"),
    "neighbour": Label(en="Close: that was the one beside it.", es="Casi: era la de al lado."),
    "wrong": Label(en="That was another one.", es="Era otra."),
    "nothing": Label(en="Nothing was chosen.", es="No se ha elegido nada."),
    "practice": Label(en="Practice", es="Práctica"),
    "finished": Label(
        en="Practice is over: {} right out of {}. Thank you.",
        es="La práctica ha terminado: {} aciertos de {}. Gracias.",
    ),
    "cut_short": Label(en="Practice has ended early.", es="La práctica ha terminado antes."),
}


def practice_words(key: str, language: Language, *values: object) -> str:
    return _WORDS[key].text(language).format(*values)
