"""Everything that the service says to the resident, in English and Spanish."""

from domobci.schema import Label, Language

_WORDS = {
    "back": ("Back", "Atrás"),
    "home": ("Home", "Inicio"),
    "pause": ("Pause", "Pausa"),
    "resume": ("Resume", "Continuar"),
    "stop": ("Stop", "Parar"),
    "sleep": ("Sleep", "Dormir"),
    "wake": ("Wake", "Despertar"),
    "help": ("Call for help", "Pedir ayuda"),
    "speller": ("Write", "Escribir"),
    "yes": ("Yes", "Sí"),
    "cancel": ("Cancel", "Cancelar"),
    "space": ("Space", "Espacio"),
    "delete": ("Delete", "Borrar"),
    "delete_word": ("Delete word", "Borrar palabra"),
    "clear": ("Clear all", "Borrar todo"),
    "speak": ("Speak", "Hablar"),
    "paused": ("Paused", "En pausa"),
    "resting": ("Resting. Back in {} min.", "Descanso. Vuelvo en {} min."),
    "stopped": (
        "Waiting for a caregiver to start.",
        "Esperando a que un cuidador lo ponga en marcha.",
    ),
    "outside": ("Another program is showing the menu.", "Otro programa muestra el menú."),
    "ask": ("{}?", "¿{}?"),
    "cancelled": ("Cancelled", "Cancelado"),
    "working": ("{}…", "{}…"),
    "confirmed": ("{}: done", "{}: hecho"),
    "sent": ("{}: sent", "{}: enviado"),
    "failed": ("{} did not work. {}", "{} no ha funcionado. {}"),
    "not_set_up": ("It is not set up.", "No está configurado."),
    "unreachable": ("It cannot be reached.", "No hay conexión."),
    "no_answer": ("It did not answer.", "No ha respondido."),
    "busy": ("It is busy.", "Está ocupado."),
    "too_often": ("Please wait a little.", "Espera un poco."),
    "quiet_hours": ("It is quiet time.", "Es hora de silencio."),
    "error": ("Something went wrong.", "Ha habido un fallo."),
    "no_signal": (
        "No signal from the cap. Nothing will be selected.",
        "No llega la señal del gorro. No se elegirá nada.",
    ),
    "calling": ("Calling a caregiver…", "Llamando a un cuidador…"),
    "nobody_reached": (
        "Nobody could be reached. Still trying.",
        "No se ha podido avisar a nadie. Sigo intentándolo.",
    ),
    "coming": ("Someone is coming.", "Ya viene alguien."),
    "calibration": ("Calibration", "Calibración"),
    "attend": ("Count the flashes of: {}", "Cuenta los destellos de: {}"),
    "look_away": (
        "Rest, and pay no attention to the flashes.",
        "Descansa y no hagas caso de los destellos.",
    ),
    "training": ("Thank you. One moment…", "Gracias. Un momento…"),
    "calibrated": ("Calibration worked.", "La calibración ha funcionado."),
    "not_calibrated": (
        "Calibration found no clear response. Nothing was changed.",
        "La calibración no ha encontrado una respuesta clara. No se ha cambiado nada.",
    ),
    "calibration_failed": (
        "Calibration could not finish. Nothing was changed.",
        "La calibración no ha podido terminar. No se ha cambiado nada.",
    ),
}

_LABELS = {key: Label(en=english, es=spanish) for key, (english, spanish) in _WORDS.items()}


def words(key: str, language: Language, *values: object) -> str:
    return _LABELS[key].text(language).format(*values)
