"""From EEG and flashes to selections. Arrays in, arrays out: no clock and no devices."""
