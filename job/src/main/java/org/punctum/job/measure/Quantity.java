package org.punctum.job.measure;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.punctum.job.export.ExportEntry;
import org.punctum.job.picture.ColourMap;

/** What a real map shows. Its name in lower case is the suffix of its files. */
enum Quantity {
  HEIGHT("Height", "nm", ColourMap.EMBER),
  PATH("Optical path", "nm", ColourMap.EMBER),
  PHASE("Phase", "rad", ColourMap.EMBER),
  AMPLITUDE("Amplitude", "a.u.", ColourMap.OCEAN),
  VISIBILITY("Visibility", "ratio", ColourMap.OCEAN),
  TRANSMISSION("Transmission", "ratio", ColourMap.GREY),
  DARKFIELD("Dark field", "ratio", ColourMap.GREY);

  final String label;
  final String unit;
  final ColourMap colours;

  Quantity(String label, String unit, ColourMap colours) {
    this.label = label;
    this.unit = unit;
    this.colours = colours;
  }

  String suffix() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the maps that a signal gives, in this order. The reference may be absent. */
  static Set<Quantity> of(
      MeasureSettings settings, ExportEntry signal, @Nullable ExportEntry reference) {
    Set<Quantity> maps = EnumSet.of(settings.surface(), PHASE, AMPLITUDE);
    if (signal.hasMean()) {
      maps.add(VISIBILITY);
      if (reference != null && reference.hasMean()) {
        maps.addAll(List.of(TRANSMISSION, DARKFIELD));
      }
    }
    return maps;
  }

  /** Tells whether the map's mean over the pupil is one of the figures. */
  boolean isRatio() {
    return compareTo(VISIBILITY) >= 0;
  }
}
