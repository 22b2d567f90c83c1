package org.punctum.job.measure;

import java.util.Locale;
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

  /** Tells whether the map's mean over the pupil is one of the figures. */
  boolean isRatio() {
    return compareTo(VISIBILITY) >= 0;
  }
}
