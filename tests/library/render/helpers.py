from io import BytesIO

from PIL import Image

from signlink.colors import Colors
from signlink.model import Panel
from signlink.render import Renderer
from signlink.scene import Motion, Picture, Text

RENDERER = Renderer()
BLACK, WHITE = (0, 0, 0), (255, 255, 255)
RED, GREEN, BLUE, YELLOW = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)


def draw(content, width=128, height=16, *, effect=None, renderer=RENDERER, **panel):
    content = Text(content) if isinstance(content, str) else content
    content = Picture(content) if isinstance(content, bytes) else content
    panel = Panel(width, height, **{"colors": Colors.RGB, **panel})
    return renderer.draw(content, width, height, panel, Motion(effect))


def first(*args, **kwargs):
    return draw(*args, **kwargs).frames[0].image


def ink(*args, **kwargs):
    """Return what is lit, without margins."""
    image = first(*args, **kwargs)
    return image.crop(image.getbbox())


def colors(image):
    return {color for _, color in image.getcolors(4096)}


def lit(image):
    return sum(count for count, color in image.getcolors(4096) if color != BLACK)


def runs(projection):
    return len([run for run in bytes(projection).split(b"\0") if run])


def strokes(image):
    """Return the lengths of the lit stretches of all rows."""
    data, width = image.getchannel("R").tobytes(), image.width
    rows = (data[at : at + width] for at in range(0, len(data), width))
    return {len(run) for row in rows for run in row.split(b"\0") if run}


def lines(image):
    return runs(image.getprojection()[1])


def file_of(image, kind="PNG", **options):
    file = BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def animation(frames, kind="GIF", **options):
    return file_of(frames[0], kind, save_all=True, append_images=frames[1:], **options)


def dot_frames(count, size=(16, 16)):
    """Return frames in which one white pixel moves along."""
    frames = [Image.new("RGB", size) for _ in range(count)]
    for number, frame in enumerate(frames):
        frame.putpixel((number % size[0], number // size[0]), WHITE)
    return frames
