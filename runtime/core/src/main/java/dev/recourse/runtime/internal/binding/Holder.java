package dev.recourse.runtime.internal.binding;

import java.util.ArrayList;
import java.util.List;

/** One of the user's objects that holds variables or constraints, or leads to some. */
final class Holder {
  final Object object;
  final String path;
  final int position;
  final List<Declared> members;
  final List<Slot> slots = new ArrayList<>();
  final List<Holder> linked = new ArrayList<>();

  Holder(Object object, String path, int position, List<Declared> members) {
    this.object = object;
    this.path = path;
    this.position = position;
    this.members = members;
  }

  String pathOf(String member) {
    return path.isEmpty() ? member : path + "." + member;
  }
}
