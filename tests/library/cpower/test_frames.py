from hypothesis import given, strategies as st
import pytest

from signlink.cpower.frames import SERIAL, Classic, Delimited, Packet, Parser

ENVELOPES = [SERIAL, Classic(0xA5AAAE01), Delimited("00606e000001")]
PACKET = Packet(1, 0x32, 1, b"\xa5\xaa\xae\xaa\x05", 0xE8)
OLD = Packet(2, 0x47, 1, b"\1", 0x68)
packets = st.builds(
    Packet,
    *[st.integers(0, 255)] * 3,
    st.binary(max_size=80),
    st.sampled_from([0x68, 0xE8]),
)
each_envelope = pytest.mark.parametrize(
    "envelope", ENVELOPES, ids=["serial", "tcp", "mac"]
)


def feed(envelope, *pieces):
    parser = Parser(envelope)
    return [packet for piece in pieces for packet in parser.feed(piece)]


def test_literal_frames():
    query = Packet(1, 0x47, 1, b"\1")
    assert [envelope.wrap(query).hex() for envelope in ENVELOPES] == [
        "a5683201470101e400ae",
        "a5aaae0108000000683201470101e400",
        "a5" + b"00606e000001".hex() + "00683201470101e400ae",
    ]


@each_envelope
def test_whole_joined_and_byte_by_byte(envelope):
    stream = envelope.wrap(PACKET) + envelope.wrap(OLD)
    assert feed(envelope, envelope.wrap(PACKET)) == [PACKET]
    assert feed(envelope, stream + stream[:5]) == [PACKET, OLD]
    assert feed(envelope, *(bytes([byte]) for byte in stream)) == [PACKET, OLD]


@each_envelope
def test_no_flipped_bit_makes_a_wrong_packet_or_costs_the_next(envelope):
    frame = envelope.wrap(PACKET)
    for bit in range(8 * len(frame)):
        damaged = (int.from_bytes(frame) ^ 1 << bit).to_bytes(len(frame))
        parsed = feed(envelope, damaged, envelope.wrap(OLD) * 100)
        assert parsed in ([OLD] * 100, [PACKET] + [OLD] * 100)


@each_envelope
def test_a_frame_cut_short_is_skipped(envelope):
    frame = envelope.wrap(PACKET)
    for size in range(len(frame)):
        assert feed(envelope, frame[:size], envelope.wrap(OLD) * 2) == [OLD, OLD]


@each_envelope
@given(sent=st.lists(packets, max_size=4), step=st.integers(1, 50))
def test_any_packets_survive_any_split(envelope, sent, step):
    stream = b"".join(map(envelope.wrap, sent))
    assert (
        feed(envelope, *(stream[at : at + step] for at in range(0, len(stream), step)))
        == sent
    )


@each_envelope
@pytest.mark.parametrize("filler", [b"\xa5", b"\x00", b"\xff\x07\0\0\x68\x32"])
def test_endless_noise_is_not_kept(envelope, filler):
    rest = b"\xa5"
    for _ in range(20):
        parsed, rest = envelope.unwrap(rest + filler * 500, strict=False)
        assert parsed == []
        assert len(rest) < 5000


@pytest.mark.parametrize(
    ("ours", "other"),
    [(Classic(1), Classic(2)), (Delimited("00606e000001"), Delimited("00606e000002"))],
)
def test_only_a_strict_parser_minds_the_addressee(ours, other):
    assert Parser(ours).feed(other.wrap(OLD)) == [OLD]
    assert Parser(ours, strict=True).feed(other.wrap(OLD) + ours.wrap(PACKET)) == [
        PACKET
    ]
