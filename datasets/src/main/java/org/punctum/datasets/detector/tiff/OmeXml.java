package org.punctum.datasets.detector.tiff;

import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.array.PlaneTable;
import org.punctum.datasets.text.PathNames;

/** The images that an OME-TIFF's description declares, and the pages that hold their planes. */
final class OmeXml {
  private static final Pattern PIXELS = Pattern.compile("<(?:\\w+:)?(?:Pixels|BinaryOnly)\\s");
  private static final int DEEPEST = 100;

  /** An element with its attributes, its text and the elements in it. */
  private record Element(
      String name, Map<String, String> attributes, StringBuilder text, List<Element> children) {
    Stream<Element> all(String wanted) {
      return children.stream()
          .flatMap(child -> child.name.equals(wanted) ? Stream.of(child) : child.all(wanted));
    }

    String get(String attribute) {
      return attributes.getOrDefault(attribute, "");
    }

    long number(String attribute, long absent) {
      return get(attribute).isBlank() ? absent : Long.parseLong(get(attribute).strip());
    }
  }

  private final Element root;
  private final String ownUuid;
  private final String ownName;
  private final boolean severalFiles;

  private OmeXml(Element root, String ownUuid, String ownName) {
    this.root = root;
    this.ownUuid = ownUuid;
    this.ownName = ownName;
    severalFiles = root.all("UUID").map(OmeXml::identity).distinct().count() > 1;
  }

  static boolean matches(String description) {
    return PIXELS.matcher(description).find();
  }

  /** Parses a description, or else the file beside it that it refers to. */
  static OmeXml read(ByteSource file, String description) {
    Element own = parse(description);
    Element whole =
        own.all("BinaryOnly")
            .findFirst()
            .map(link -> PathNames.resolve(file.path().getParent(), link.get("MetadataFile")))
            .flatMap(file.files()::find)
            .map(other -> other.guard(() -> parse(textOf(other))))
            .orElse(own);
    return new OmeXml(whole, own.get("UUID"), file.path().getName());
  }

  /** Returns the name of the file that holds the metadata, if that is missing. */
  Optional<String> missingFile() {
    return root.all("BinaryOnly").findFirst().map(link -> link.get("MetadataFile"));
  }

  /**
   * Returns a table for each image that has planes among some pages.
   *
   * @param frames the frame that each of those pages is, by its number in the file
   */
  List<PlaneTable> tables(NavigableMap<Long, Long> frames, int samples) {
    List<PlaneTable> tables = new ArrayList<>();
    long nextPage = 0;
    for (Element image : root.all("Image").toList()) {
      for (Element pixels : image.all("Pixels").toList()) {
        FrameAxes axes = axes(pixels, samples);
        PlaneTable table = table(image, axes, frames, nextPage);
        nextPage = Math.addExact(nextPage, axes.places());
        if (table.frames().length > 0) {
          tables.add(table);
        }
      }
    }
    boolean singlePlanes = tables.stream().allMatch(table -> table.axes().places() == 1);
    return singlePlanes ? positions(tables) : tables;
  }

  /** Some writers make an image of every frame. Only names or stage labels make those positions. */
  private List<PlaneTable> positions(List<PlaneTable> images) {
    boolean placed =
        root.all("StageLabel").count() > 1
            || root.all("Plane")
                    .map(plane -> plane.get("PositionX") + " " + plane.get("PositionY"))
                    .distinct()
                    .count()
                > 1
            || root.all("Image").anyMatch(image -> image.get("Name").matches("(?i).*pos\\D*\\d+"));
    if (!placed || images.size() < 2) {
      return List.of();
    }
    return List.of(
        new PlaneTable(
            "",
            new FrameAxes(List.of(Axis.named("position")), new long[] {images.size()}),
            images.stream().mapToLong(image -> image.frames()[0]).toArray(),
            LongStream.range(0, images.size()).toArray()));
  }

  private PlaneTable table(
      Element image, FrameAxes axes, NavigableMap<Long, Long> frames, long nextPage) {
    SortedMap<Long, Long> byPlace = new TreeMap<>();
    List<Element> runs = image.all("TiffData").toList();
    if (runs.isEmpty()) {
      frames
          .subMap(nextPage, nextPage + axes.places())
          .forEach((page, frame) -> byPlace.put(page - nextPage, frame));
    }
    for (Element run : runs.stream().filter(this::isInThisFile).toList()) {
      long[] first = new long[axes.rank()];
      Arrays.setAll(first, i -> run.number("First" + axes.name(i).toUpperCase(Locale.ROOT), 0));
      long place = axes.place(first);
      long page = run.number("IFD", 0);
      long count = run.number("PlaneCount", run.get("IFD").isEmpty() ? axes.places() : 1);
      FileFault.check(place >= 0 && place < axes.places(), "a plane lies outside its OME image");
      frames
          .subMap(page, page + Math.min(count, axes.places() - place))
          .forEach((number, frame) -> byPlace.put(place + number - page, frame));
    }
    String shared =
        runs.stream().allMatch(this::isInThisFile)
            ? ""
            : image.get("ID") + " " + image.all("UUID").map(OmeXml::identity).sorted().findFirst();
    return new PlaneTable(
        shared,
        withModuloAxes(image, axes),
        byPlace.values().stream().mapToLong(Long::longValue).toArray(),
        byPlace.keySet().stream().mapToLong(Long::longValue).toArray());
  }

  /** A file may have been renamed, so its name counts only where there is no identifier. */
  private boolean isInThisFile(Element run) {
    return !severalFiles
        || run.all("UUID")
            .allMatch(
                file ->
                    (ownUuid.isEmpty() || file.text().toString().isBlank())
                        ? file.get("FileName").equals(ownName)
                        : file.text().toString().strip().equals(ownUuid));
  }

  private static String identity(Element file) {
    return file.text().toString().strip() + " " + file.get("FileName");
  }

  private static FrameAxes axes(Element pixels, int samples) {
    String order = pixels.get("DimensionOrder");
    String slowestFirst =
        new StringBuilder(order.matches("XY[ZCT]{3}") ? order.substring(2) : "ZCT")
            .reverse()
            .toString();
    List<Axis> axes = new ArrayList<>();
    long[] sizes = new long[slowestFirst.length()];
    for (int i = 0; i < sizes.length; i++) {
      String letter = slowestFirst.substring(i, i + 1);
      axes.add(Axis.named(letter.toLowerCase(Locale.ROOT)));
      sizes[i] =
          Math.max(1, pixels.number("Size" + letter, 1) / (letter.equals("C") ? samples : 1));
    }
    return new FrameAxes(axes, sizes);
  }

  /** OME stores a further axis, such as phases or tiles, as the fastest part of one of its own. */
  private FrameAxes withModuloAxes(Element image, FrameAxes plain) {
    Set<String> references =
        image.all("AnnotationRef").map(link -> link.get("ID")).collect(Collectors.toSet());
    List<Element> annotations =
        references.isEmpty()
            ? List.of()
            : root.all("XMLAnnotation")
                .filter(note -> references.contains(note.get("ID")))
                .toList();
    List<Axis> axes = new ArrayList<>();
    LongStream.Builder sizes = LongStream.builder();
    for (int axis = 0; axis < plain.rank(); axis++) {
      String name = "ModuloAlong" + plain.name(axis).toUpperCase(Locale.ROOT);
      Optional<Element> modulo = annotations.stream().flatMap(note -> note.all(name)).findFirst();
      long inner = modulo.map(OmeXml::length).orElse(1L);
      boolean splits = inner > 1 && plain.sizes()[axis] % inner == 0;
      axes.add(plain.axes().get(axis));
      sizes.add(plain.sizes()[axis] / (splits ? inner : 1));
      if (splits) {
        axes.add(Axis.named(modulo.orElseThrow().get("Type")));
        sizes.add(inner);
      }
    }
    return new FrameAxes(axes, sizes.build().toArray());
  }

  private static long length(Element modulo) {
    if (modulo.get("End").isEmpty()) {
      return modulo.all("Label").count();
    }
    double start = TypedNumber.parse(modulo.get("Start")).orElse(0);
    double end = TypedNumber.parse(modulo.get("End")).orElse(0);
    return Math.round((end - start) / TypedNumber.parse(modulo.get("Step")).orElse(1)) + 1;
  }

  private static String textOf(ByteSource file) {
    return TiffFile.matches(file)
        ? new Directory(file, Directory.first(file)).text(Directory.DESCRIPTION)
        : new String(file.read(0, file.size()).array(), StandardCharsets.UTF_8);
  }

  private static Element parse(String text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // Writers pad the text with NULs, and copy control characters from devices' names.
    String xml = text.substring(Math.max(0, text.indexOf('<'))).replaceAll("\\p{Cntrl}", " ");
    Deque<Element> open = new ArrayDeque<>();
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(xml));
      while (true) {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          FileFault.check(open.size() < DEEPEST, "its OME-XML is nested too deeply");
          open.push(element(reader));
        } else if (event == XMLStreamConstants.CHARACTERS && !open.isEmpty()) {
          open.element().text().append(reader.getText());
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          Element complete = open.pop();
          if (open.isEmpty()) {
            return complete;
          }
          open.element().children().add(complete);
        }
      }
    } catch (XMLStreamException | NoSuchElementException e) {
      throw FileFault.damaged("its OME-XML does not parse");
    }
  }

  private static Element element(XMLStreamReader reader) {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
    }
    return new Element(reader.getLocalName(), attributes, new StringBuilder(), new ArrayList<>());
  }
}
