package io.seedplex.diffusion.network;

import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.work.Crew;
import io.seedplex.diffusion.work.Slices;
import io.seedplex.diffusion.work.Spares;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/** The arcs into each person, as a row of {@link Fans}: those of all layers side by side. */
final class Inflow {
  private final List<LayerArcs> layers;
  private final Places places;
  private final IntArrayList data = new IntArrayList();
  private final FanWriter fans = new FanWriter(data);

  private Inflow(List<LayerArcs> layers, Places places) {
    this.layers = layers;
    this.places = places;
  }

  static Blocks of(List<LayerArcs> layers, Places places, Crew crew) {
    Slices slices = new Slices(places.people(), Blocks.SIZE);
    Spares<Inflow> writers = new Spares<>(() -> new Inflow(layers, places));
    return new Blocks(
        crew.map(
            slices.count(),
            i ->
                writers.lend(
                    each -> Blocks.write(slices.from(i), slices.to(i), each.data, each::row))));
  }

  private void row(int person) {
    for (int place = places.first(person); place < places.first(person + 1); place++) {
      LayerArcs layer = layers.get(places.layer(place));
      int[] personOf = places.personOf(places.layer(place));
      int account = places.account(place);
      for (int arc = layer.first()[account]; arc < layer.first()[account + 1]; arc++) {
        fans.add(personOf[layer.source()[arc]], layer.push()[arc]);
      }
      if (layer.live() == LiveArcs.INDEPENDENT) {
        fans.closeIndependent();
      } else {
        fans.closeAtMostOne();
      }
    }
  }
}
