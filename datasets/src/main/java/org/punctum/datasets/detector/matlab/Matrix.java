package org.punctum.datasets.detector.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.Window;
import org.punctum.datasets.detector.array.Window.Content;
import org.punctum.datasets.detector.npy.NpyFile;

/**
 * A variable of a MAT-file, or a cell or field of one.
 *
 * @param shape as MATLAB shows it
 * @param nameElement the last element of the header, which the content follows
 */
record Matrix(int flags, long[] shape, Element nameElement) {
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int FIRST_NUMERIC = 6;
  private static final int LOGICAL = 0x200;
  private static final int COMPLEX = 0x800;
  private static final int MAX_RANK = 32;

  /** The types of the numeric classes, in the order of their codes. */
  private static final List<String> NUMERIC =
      List.of("f8", "f4", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8");

  /** Returns nothing for text, sparse matrices, objects and what is empty. */
  static Optional<Matrix> of(Element element) {
    FileFault.check(element.type() == Element.MATRIX, "a variable has the type " + element.type());
    if (element.length() == 0) {
      return Optional.empty();
    }
    int flags = element.first().bytes().getInt();
    int code = flags & 0xFF;
    FileFault.check(code > 0 && code <= 18, "a variable has the class " + code);
    if (code > STRUCT && (code < FIRST_NUMERIC || code >= FIRST_NUMERIC + NUMERIC.size())) {
      return Optional.empty();
    }
    Element dimensions = element.first().next();
    ByteBuffer sides = dimensions.bytes();
    long[] shape = new long[sides.remaining() / Integer.BYTES];
    Arrays.setAll(shape, axis -> sides.getInt());
    FileFault.check(
        shape.length >= 2
            && shape.length <= MAX_RANK
            && Arrays.stream(shape).allMatch(side -> side >= 0),
        "a variable has an impossible shape");
    return Optional.of(new Matrix(flags, shape, dimensions.next()))
        .filter(matrix -> Box.volume(shape) > 0);
  }

  String name() {
    return text(nameElement.bytes().array());
  }

  boolean isNumeric() {
    return (flags & 0xFF) >= FIRST_NUMERIC;
  }

  boolean isCell() {
    return (flags & 0xFF) == CELL;
  }

  /**
   * Returns the type of a numeric array's class, whatever narrower type its values are stored in.
   */
  SampleType type() {
    String dtype = NUMERIC.get((flags & 0xFF) - FIRST_NUMERIC);
    if ((flags & COMPLEX) != 0) {
      dtype = dtype.equals("f4") ? "c8" : "c16";
    }
    return NpyFile.type((flags & LOGICAL) != 0 ? "b1" : dtype).orElseThrow();
  }

  StoredArray array() {
    Element real = nameElement.next();
    return new Values(
        real.numbers(shape), (flags & COMPLEX) != 0 ? real.next().numbers(shape) : null, type());
  }

  /**
   * Visits the cells, numbered from 1, or the fields, with the number of each of several structs.
   */
  void forEachMember(BiConsumer<String, Element> visitor) {
    Element member = nameElement;
    List<String> fields = List.of("");
    if (!isCell()) {
      int width = member.next().bytes().getInt();
      member = member.next().next();
      byte[] names = member.bytes().array();
      fields =
          IntStream.range(0, names.length == 0 ? 0 : names.length / width)
              .mapToObj(i -> "/" + text(Arrays.copyOfRange(names, i * width, (i + 1) * width)))
              .toList();
    }
    long count = fields.isEmpty() ? 0 : Box.volume(shape);
    for (long number = 1; number <= count; number++) {
      for (String field : fields) {
        member = member.next();
        visitor.accept((isCell() || count > 1 ? "/" + number : "") + field, member);
      }
    }
  }

  private static String text(byte[] padded) {
    return new String(padded, UTF_8).split("\0", 2)[0];
  }

  /** The real parts and the imaginary ones are stored apart. */
  private record Values(StoredArray real, @Nullable StoredArray imaginary, SampleType type)
      implements StoredArray {
    @Override
    public long[] shape() {
      return real.shape();
    }

    @Override
    public long[] chunkShape() {
      return real.chunkShape();
    }

    @Override
    public void read(Box box, Window into) {
      if (imaginary == null || into.content() != Content.IMAGINARY) {
        real.read(box, into);
      } else {
        imaginary.read(
            box,
            new Window(
                into.values(), into.offset(), into.strides(), Content.STORED, into.filter()));
      }
    }
  }
}
