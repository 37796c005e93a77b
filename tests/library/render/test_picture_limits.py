from pathlib import Path
import subprocess
import sys

from PIL import ImageOps
import pytest

from signlink.colors import Colors
from signlink.scene import Fit, Picture

from .helpers import animation, dot_frames, file_of, first
from .limits import png
from .test_pictures import noise


@pytest.mark.parametrize(
    ("make", "region", "decoded_megabytes"),
    [
        (lambda: png(6300, 6300), (64, 16), 38),
        (lambda: png(600, 65000), (64, 16), 38),
        (lambda: animation(dot_frames(255)), (256, 256), 0),
        (lambda: animation(dot_frames(150)), (256, 256), 0),
    ],
    ids=["square", "tall", "refused animation", "largest animation"],
)
def test_drawing_stays_near_the_decoded_size(make, region, decoded_megabytes, tmp_path):
    (path := tmp_path / "picture").write_bytes(make())
    program = "-m", "tests.library.render.picture_limits", path, *map(str, region)
    taken = subprocess.check_output(  # noqa: S603 - our own program
        [sys.executable, *program], cwd=Path(__file__).parents[3]
    )
    assert int(taken) <= decoded_megabytes + 50


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("fit", Fit)
def test_a_turned_photo_is_cut_like_an_upright_one(orientation, fit):
    photo = noise((48, 24) if fit in {Fit.ZOOM, Fit.STRETCH} else (31, 20))
    photo.getexif()[0x0112] = orientation
    files = (
        file_of(photo, exif=photo.getexif()),
        file_of(ImageOps.exif_transpose(photo)),
    )
    turned, upright = (
        first(Picture(data, fit), 12, 12, colors=Colors.RGB, shades=True)
        for data in files
    )
    assert turned == upright
