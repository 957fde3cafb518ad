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
    "short_rest": ("A short rest.", "Un breve descanso."),
    "well_done": ("Well done!", "¡Muy bien!"),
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
    "switch_to_wake": (
        "Close your eyes until the beep to go on. Do it twice to call for help.",
        "Cierra los ojos hasta el pitido para seguir. Hazlo dos veces para pedir ayuda.",
    ),
    "switch_for_yes": (
        "For yes, close your eyes until the beep. For no, wait.",
        "Para decir sí, cierra los ojos hasta el pitido. Para decir no, espera.",
    ),
    "switch_trouble": (
        "Closing your eyes does not work now.",
        "Ahora cerrar los ojos no funciona.",
    ),
    "eyes_introduction": (
        "Close your eyes at the low beep, and open them at the high one.",
        "Cierra los ojos con el pitido grave y ábrelos con el agudo.",
    ),
    "imagery_introduction": (
        "Imagine opening and closing the hand that is named. Do not move.",
        "Imagina que abres y cierras la mano indicada. No te muevas.",
    ),
    "cue_open": ("Eyes open", "Ojos abiertos"),
    "cue_closed": ("Close your eyes", "Cierra los ojos"),
    "cue_left": ("← Left hand", "← Mano izquierda"),
    "cue_right": ("Right hand →", "Mano derecha →"),
    "cue_rest": ("Rest", "Descansa"),
}

_LABELS = {key: Label(en=english, es=spanish) for key, (english, spanish) in _WORDS.items()}


def words(key: str, language: Language, *values: object) -> str:
    return _LABELS[key].text(language).format(*values)
