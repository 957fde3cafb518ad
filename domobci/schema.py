"""The base of every model that is both a YAML file and a REST body."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, StringConstraints, model_validator


def fold_case(value: object) -> object:
    """Lets ``TV`` and `` tv`` mean ``tv``. Use as a ``BeforeValidator``."""
    return value.strip().lower() if isinstance(value, str) else value


SLUG_PATTERN = r"^[a-z0-9][a-z0-9_-]{0,63}$"

Slug = Annotated[str, StringConstraints(pattern=SLUG_PATTERN), BeforeValidator(fold_case)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Language = Annotated[Literal["en", "es"], BeforeValidator(fold_case)]


class Schema(BaseModel):
    """Refuses unknown fields, so that a typo is never ignored, and takes names in any case."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _fold_field_names(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        folded = {fold_case(key): value for key, value in data.items()}
        if len(folded) < len(data):
            raise ValueError("a field is given twice, in different letter case")
        return folded


class Label(Schema):
    """Words for the resident. Plain text stands for every language."""

    en: Text
    es: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_plain_text(cls, data: object) -> object:
        return {"en": data} if isinstance(data, str) else data

    def text(self, language: Language) -> str:
        return self.es if language == "es" and self.es else self.en
