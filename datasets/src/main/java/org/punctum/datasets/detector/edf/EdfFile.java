package org.punctum.datasets.detector.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.NamedArrays;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.Rescaling;
import org.punctum.datasets.detector.array.StackedArray;
import org.punctum.datasets.detector.array.StoredArray;

/**
 * The ESRF Data Format. Blocks of one shape, type and dummy value are a stack. If there are several
 * such stacks, they are the datasets 0, 1 and so on.
 */
public final class EdfFile implements NamedArrays {
  private static final Pattern START = Pattern.compile("\\s*\\{\\s*\\w[^=\\n\"{]*=");

  private final ByteSource file;
  private final List<List<EdfBlock>> stacks;

  public EdfFile(ByteSource file) {
    this.file = file;
    Map<String, List<EdfBlock>> byKind = new LinkedHashMap<>();
    Map<String, String> defaults = new HashMap<>();
    Optional<EdfBlock> next = EdfBlock.at(file, 0, defaults);
    while (next.isPresent()) {
      EdfBlock block = next.get();
      if (block.isGeneral()) {
        defaults.putAll(block.fields());
        defaults.keySet().removeIf(key -> key.startsWith("edf_") || key.equals("size"));
      } else if (!block.isError()) {
        byKind
            .computeIfAbsent(
                Box.show(block.shape()) + block.type().dtype() + block.dummies(),
                kind -> new ArrayList<>())
            .add(block);
      }
      file.requireRange(0, block.end());
      next = EdfBlock.at(file, block.end(), defaults);
    }
    stacks = List.copyOf(byKind.values());
  }

  public static boolean matches(ByteSource file) {
    byte[] head = file.read(0, Math.min(256, file.size())).array();
    return START.matcher(new String(head, ISO_8859_1)).lookingAt();
  }

  @Override
  public ByteSource source() {
    return file;
  }

  @Override
  public String format() {
    return "EDF";
  }

  @Override
  public List<Listing> contents() {
    return IntStream.range(0, stacks.size()).mapToObj(this::recording).map(Listing::of).toList();
  }

  @Override
  public Optional<Recording> find(String name) {
    return IntStream.range(0, stacks.size())
        .filter(number -> name(number).equals(name))
        .mapToObj(this::recording)
        .findFirst();
  }

  private String name(int number) {
    return stacks.size() == 1 ? "" : Integer.toString(number);
  }

  private Recording recording(int number) {
    List<EdfBlock> blocks = stacks.get(number);
    EdfBlock first = blocks.get(0);
    StoredArray array =
        blocks.size() == 1
            ? first.array()
            : new StackedArray(
                new long[] {blocks.size()}, page -> file.guard(() -> blocks.get(page).array()));
    return new Recording(
        name(number),
        array,
        Recording.Axes.GREY,
        first.codec().name().toLowerCase(Locale.ROOT),
        metadata(blocks));
  }

  private static DetectorMetadata metadata(List<EdfBlock> blocks) {
    long[] shape = blocks.get(0).shape();
    long framesPerBlock = Box.volume(Arrays.copyOf(shape, Math.max(0, shape.length - 2)));
    return new DetectorMetadata() {
      @Override
      public Optional<Interval> gapValues() {
        return blocks.get(0).dummies();
      }

      @Override
      public Optional<DoubleUnaryOperator> linearValue(long frame) {
        return Rescaling.of(1, block(frame).number("datavalueoffset").orElse(0));
      }

      @Override
      public OptionalDouble exposure(long frame) {
        OptionalDouble time = block(frame).number("count_time");
        return time.isPresent() ? time : block(frame).number("exposuretime");
      }

      private EdfBlock block(long frame) {
        return blocks.get((int) Math.min(blocks.size() - 1L, frame / framesPerBlock));
      }
    };
  }
}
