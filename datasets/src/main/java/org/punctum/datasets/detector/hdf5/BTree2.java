package org.punctum.datasets.detector.hdf5;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.punctum.datasets.detector.array.FileFault;

/** A version 2 B-tree, which indexes links, attributes, or chunks. Nodes are read as needed. */
final class BTree2 {
  private static final int PREFIX = 6;
  private static final int OVERHEAD = PREFIX + 4;
  private static final int MAX_DEPTH = 16;

  private record Pointer(long address, int records, int depth) {}

  private final AddressSpace file;
  private final int recordSize;
  private final int countWidth;
  private final int[] pointerSize;
  private final Pointer root;

  BTree2(AddressSpace file, long address) {
    this.file = file;
    Cursor header = file.checked(address, 18L + file.addressSize + file.lengthSize).expect("BTHD");
    long nodeSize = header.skip(2).u32();
    recordSize = header.u16();
    int depth = header.u16();
    FileFault.check(depth <= MAX_DEPTH, "a B-tree is too deep");
    root = new Pointer(header.skip(2).address(), header.u16(), depth);
    // The widths of a pointer's two counts follow from how many records could lie below it.
    long below = (nodeSize - OVERHEAD) / recordSize;
    countWidth = Cursor.widthFor(below);
    pointerSize = new int[depth + 1];
    for (int level = 1; level <= depth; level++) {
      pointerSize[level] = file.addressSize + countWidth + (level > 1 ? Cursor.widthFor(below) : 0);
      long own = (nodeSize - OVERHEAD - pointerSize[level]) / (recordSize + pointerSize[level]);
      below = (own + 1) * below + own;
    }
  }

  List<Cursor> records() {
    List<Cursor> records = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    Deque<Pointer> pending = new ArrayDeque<>(root.records() == 0 ? List.of() : List.of(root));
    while (!pending.isEmpty()) {
      Pointer pointer = pending.pop();
      FileFault.check(seen.add(pointer.address()), "a B-tree forms a loop");
      Cursor node = node(pointer);
      for (int i = 0; i < pointer.records(); i++) {
        records.add(node.take(recordSize));
      }
      for (int i = 0; pointer.depth() > 0 && i <= pointer.records(); i++) {
        pending.push(child(pointer, i));
      }
    }
    return records;
  }

  /** Finds the record for which {@code order} is zero; it is negative for records before it. */
  Optional<Cursor> find(ToIntFunction<Cursor> order) {
    for (Pointer pointer = root; pointer.records() > 0; ) {
      Cursor node = node(pointer);
      int low = 0;
      for (int high = pointer.records(); low < high; ) {
        int middle = (low + high) >>> 1;
        Cursor record = node.copy().skip((long) middle * recordSize).take(recordSize);
        int sign = order.applyAsInt(record.copy());
        if (sign == 0) {
          return Optional.of(record);
        }
        low = sign < 0 ? middle + 1 : low;
        high = sign < 0 ? high : middle;
      }
      if (pointer.depth() == 0) {
        break;
      }
      pointer = child(pointer, low);
    }
    return Optional.empty();
  }

  private Cursor node(Pointer pointer) {
    long pointers = (pointer.records() + 1L) * pointerSize[pointer.depth()];
    return file.checked(
            pointer.address(), PREFIX + (long) pointer.records() * recordSize + pointers)
        .expect(pointer.depth() == 0 ? "BTLF" : "BTIN")
        .skip(2);
  }

  private Pointer child(Pointer parent, int index) {
    Cursor entry =
        node(parent)
            .skip(
                (long) parent.records() * recordSize + (long) index * pointerSize[parent.depth()]);
    return new Pointer(entry.address(), (int) entry.unsigned(countWidth), parent.depth() - 1);
  }
}
