package org.punctum.datasets.detector.hdf5;

import static java.util.Comparator.comparingLong;

import java.util.ArrayList;
import java.util.List;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.StoredArray;

/** A dataset whose bytes lie in raw external files, one part after another. */
final class ExternalStorage {
  /** A part of a named file. An undefined length runs to the end of the dataset. */
  private record Slot(String name, long position, long length) {}

  private record Part(ByteSource file, long position, long length) {}

  private final AddressSpace owner;
  private final List<Slot> slots = new ArrayList<>();

  ExternalStorage(AddressSpace owner, Cursor message) {
    this.owner = owner;
    int used = message.skip(6).u16();
    Cursor names = owner.localHeap(message.address());
    for (int i = 0; i < used; i++) {
      String name = names.copy().skip(message.length()).text();
      slots.add(new Slot(name, message.length(), message.length()));
    }
  }

  List<String> fileNames() {
    return slots.stream().map(Slot::name).toList();
  }

  /** HDF5 reads zeros past the end of a file. Here that is an error. */
  StoredArray array(Dataset dataset, long bytes) {
    List<Part> parts = new ArrayList<>();
    long left = bytes;
    for (int i = 0; left > 0; i++) {
      FileFault.check(i < slots.size(), "a dataset is larger than its external files");
      Slot slot = slots.get(i);
      long length = slot.length() == Cursor.UNDEFINED ? left : Math.min(left, slot.length());
      ByteSource file =
          owner
              .findBytes(LinkSearch.RAW_STORAGE, slot.name())
              .orElseThrow(() -> owner.missing(slot.name()));
      parts.add(
          file.guard(
              () -> {
                file.requireRange(slot.position(), length);
                return new Part(file, slot.position(), length);
              }));
      left -= length;
    }
    return ChunkedArray.contiguous(
        parts.stream().map(Part::file).max(comparingLong(ByteSource::size)).orElse(owner.source),
        dataset.shape(),
        dataset.type(),
        ChunkedArray.PLAIN_CHUNK_BYTES,
        (from, length, into) -> read(parts, from, (int) length, into));
  }

  private static void read(List<Part> parts, long from, int length, Bytes into) {
    byte[] out = into.resize(length);
    long start = 0;
    for (Part part : parts) {
      long first = Math.max(from, start);
      int count = (int) Math.max(0, Math.min(from + length, start + part.length()) - first);
      if (count > 0) {
        long position = part.position() + first - start;
        part.file().read(position, count).get(out, (int) (first - from), count);
      }
      start += part.length();
    }
  }
}
