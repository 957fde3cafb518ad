import threading
from contextlib import contextmanager


@contextmanager
def pressing(toy, press):
    """Someone presses a key in front of the virtual IR Toy, again and again."""
    done = threading.Event()

    def run():
        while not done.wait(0.7):
            toy.receive(press)

    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
