#!/bin/sh
# Shows the resident's screen, and nothing else, in Chromium.
set -eu
address=${1:-http://127.0.0.1:8300}

# Chromium would stay on its error page. Once loaded, the screen reconnects by itself.
until curl --silent --fail --max-time 5 --output /dev/null "$address/api/v1/health"; do
    sleep 1
done

# The profile holds the pairing, so it must last.
exec chromium \
    --kiosk \
    --ozone-platform-hint=auto \
    --user-data-dir="$HOME/.config/domobci-kiosk" \
    --autoplay-policy=no-user-gesture-required \
    --enable-speech-dispatcher \
    --disable-background-timer-throttling \
    --disable-features=Translate \
    --hide-crash-restore-bubble \
    --no-first-run \
    --noerrdialogs \
    --password-store=basic \
    "$address/screen/"
