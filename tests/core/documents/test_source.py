import gzip
import os
import threading
import tracemalloc

import pytest

from mwrg_core import InputError, Source
from mwrg_core.documents import source as source_module, unpack

TEXT = "name: café – 5 €\r\nnext: line\n"


def error_of(action):
    with pytest.raises(InputError) as caught:
        action()
    return str(caught.value)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    "data",
    [TEXT.encode(), TEXT.encode() + b"\x1a", TEXT.encode("utf-16-le"), TEXT.encode("utf-16-be")]
    + [f"\ufeff{TEXT}".encode(f"utf-{kind}") for kind in ("8", "16-le", "16-be", "32-le", "32-be")],
)
def test_every_unicode_encoding_gives_the_same_text(data, pack, caplog):
    source = Source("a", pack(data))
    assert source.text == TEXT
    assert source.head.startswith(TEXT)
    assert not caplog.records


def test_windows_1252_is_read_with_a_notice(caplog):
    assert Source("a.yaml", b"\n" + TEXT.encode("cp1252")).text == "\n" + TEXT
    assert caplog.messages == ["a.yaml:2: this is not UTF-8, so the file is read as Windows-1252"]


def test_an_xml_declaration_names_the_encoding():
    text = '<?xml version="1.0" encoding="windows-1251"?><a>Москва</a>'
    assert Source("a", text.encode("cp1251")).text == text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("é\n".encode() + "é".encode("cp1252"), "a:2: byte 0xE9 is not valid UTF-8"),
        ("é\n\n東".encode()[:-1], "a:3: byte 0xE6 is not valid UTF-8"),
        (b"\xef\xbb\xbfa\n\xe9", "a:2: byte 0xE9 is not valid UTF-8"),
        ("a\nb".encode("utf-16")[:-1], "a:2: byte 0x62 is not valid UTF-16"),
        (b"a\r\x81", "a:2: byte 0x81 is not UTF-8. Save the file as UTF-8"),
        (b"a line of text\r\nand\0 another", "a:2: this is not text"),
    ],
)
def test_damaged_text_is_refused_with_its_line(data, message):
    assert error_of(lambda: Source("a", data).text).startswith(message)
    assert isinstance(Source("a", data).head, str)


def test_gzip_members_are_joined():
    assert Source("a", gzip.compress(b"one ") + gzip.compress(b"two")).text == "one two"


def test_gzip_cut_anywhere_is_an_error():
    packed = gzip.compress(TEXT.encode())
    for end in range(2, len(packed)):
        assert error_of(lambda: Source("a.gz", packed[:end])).startswith("a.gz: the gzip stream is")  # noqa: B023


def test_gzip_with_a_wrong_checksum_is_an_error():
    packed = gzip.compress(TEXT.encode())
    assert "damaged" in error_of(lambda: Source("a.gz", packed[:-8] + b"0000" + packed[-4:]))


def test_a_gzip_bomb_is_refused_in_little_memory():
    bomb = gzip.compress(b" " * (1 << 20)) * 100
    tracemalloc.start()
    message = error_of(lambda: Source("a.gz", bomb))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert "over 200 times its size" in message
    assert peak < 80 << 20


def test_content_that_is_only_counted_at_first_is_whole_or_refused(monkeypatch):
    monkeypatch.setattr(unpack, "_KEPT_BYTES", 1 << 10)
    monkeypatch.setattr(unpack, "MAX_BYTES", 1 << 16)
    content = os.urandom(1 << 16)
    assert Source("a", gzip.compress(content)).data == content
    assert "larger than the limit" in error_of(lambda: Source("a", gzip.compress(content + b"x")))


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(unpack.MAX_BYTES + 1)
    assert "larger than the limit of 1 GiB" in error_of(lambda: Source.read(tmp_path / "huge"))


def test_a_pipe_is_read_up_to_the_limit(tmp_path, monkeypatch):
    def through_pipe(content):
        writer = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[content])
        writer.start()
        try:
            return Source.read(tmp_path / "pipe").data
        finally:
            writer.join()

    os.mkfifo(tmp_path / "pipe")
    monkeypatch.setattr(source_module, "MAX_BYTES", 3)
    assert through_pipe(b"abc") == b"abc"
    assert "larger than the limit" in error_of(lambda: through_pipe(b"abcd"))


def test_a_path_that_is_no_file_is_named(tmp_path):
    assert error_of(lambda: Source.read("nowhere.yaml")) == "nowhere.yaml: no such file"
    assert error_of(lambda: Source.read(tmp_path)).endswith("it is a folder")
    assert error_of(lambda: Source.read("a\0b")).endswith("is not a file's name")
