import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from optics import FRINGES, diffraction, field, fringes, nmse

import punctum


@pytest.mark.parametrize("shape", [(33, 40), (257,), (600, 500)])
@pytest.mark.parametrize(
    ("given", "returned", "limit"), [(">f8", "complex128", 1e-20), ("f4", "complex64", 1e-10)]
)
def test_gives_back_the_object(shape: tuple[int], given: str, returned: str, limit: float) -> None:
    truth = field(*shape)
    signal = punctum.solve(np.asfortranarray(diffraction(truth), given))
    assert (signal.status, signal.reason, signal.field.dtype) == ("ok", None, returned)
    assert nmse(signal.field, truth) < limit


def test_options_reach_the_solver() -> None:
    truth = field(48, 64)
    frames = np.fft.fftshift(diffraction(truth), axes=(1, 2))
    counts = np.random.default_rng(1).poisson(frames).astype("uint32")
    signal = punctum.solve(
        counts, centered=np.True_, estimator="poisson", variance=True, mean=False
    )
    assert signal.predicted_nmse == pytest.approx(nmse(signal.field, truth), rel=0.3)
    assert signal.variance.shape == truth.shape
    assert signal.mean is None


def test_fringes_keep_their_absolute_phase() -> None:
    truth = 0.5 * np.exp(1j * np.add.outer(np.arange(20) / 3, np.arange(30) / 5))
    steps = np.arange(4) * 90.0
    signal = punctum.solve(list(fringes(truth)), optics="reference", phase_steps=steps, mean=True)
    np.testing.assert_allclose(np.exp(1j * signal.phase), 2 * truth, atol=1e-12)
    np.testing.assert_allclose(signal.mean, 1.25)


def test_masked_values_are_lost() -> None:
    frames = np.ma.masked_array(fringes(np.full((16, 16), 0.5j)))
    frames[:, 3, 4] = np.ma.masked
    with pytest.warns(punctum.QualityWarning, match="degraded"):
        signal = punctum.solve(frames, **FRINGES)
    assert signal.lost_pixels == 1
    assert np.argwhere(np.isnan(signal.phase)).tolist() == [[3, 4]]


def test_notes_are_shown(capsys: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(punctum.PunctumError):
        punctum.solve(np.zeros((3, 4, 4)), phase_steps=[0, 120, 240])
    assert "assuming a lens" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("frames", "options", "message"),
    [
        (np.ones((4, 8, 8)), {"centred": True}, "Did you mean --centered"),
        (np.ones((4, 8, 8)), {"optics": "lens"}, "--optics must be one of"),
        (np.ones((4, 8, 8)), {"optics": object()}, "optics cannot be a object"),
        (np.ones((8, 8, 4)), {}, "There are 8 frames, but the setup has 4 masks"),
        (np.ones((4, 8, 8), complex), {}, "real numbers"),
        ("scan.h5", {}, "use punctum.reconstruct"),
        (np.ones((2, 4, 8, 8)), {}, r"shape \(2, 4, 8, 8\)"),
        (np.ones((4, 0)), {}, r"shape \(4, 0\)"),
        ([np.ones((8, 8)), np.ones((8, 9))], {}, "differ in shape"),
    ],
)
def test_wrong_usage(frames: Any, options: dict[str, Any], message: str) -> None:
    with pytest.raises(punctum.UsageError, match=message):
        punctum.solve(frames, **options)


def test_a_rejection_leaves_the_worker_in_step() -> None:
    with pytest.raises(punctum.PunctumError, match="rejected"):
        punctum.solve(np.zeros((4, 300, 300)))
    assert error_of(0) < 1e-20


def error_of(seed: int) -> float:
    truth = field(20 + seed, 30, seed=seed)
    return nmse(punctum.solve(diffraction(truth)).field, truth)


def test_threads_get_their_own_answers() -> None:
    with ThreadPoolExecutor(4) as threads:
        assert max(threads.map(error_of, range(24))) < 1e-20


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_leaves_its_parents_worker_alone() -> None:
    assert error_of(0) < 1e-20
    with multiprocessing.get_context("fork").Pool(1) as pool:
        child = pool.map_async(error_of, range(8))
        assert max(map(error_of, range(8))) < 1e-20
        assert max(child.get(timeout=120)) < 1e-20


def test_a_signal_draws_itself() -> None:
    for shape in (16, 24), (50,):
        assert punctum.solve(diffraction(field(*shape)))._repr_png_().startswith(b"\x89PNG")
