package dev.recourse.processor.messages;

import java.util.Collection;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The fixes that depend on the case, for the messages that leave theirs open. */
public final class Advice {
  public static final String OWN_METHOD =
      "Move it to a method of its own that reads no decision, where any Java is allowed.";
  public static final String OWN_STATEMENT = "Make it a statement of its own.";
  public static final String CONSTRAINT_INSTEAD = "State the condition as a @Constraint.";
  public static final String IF_INSTEAD = "Write it with if and a plain instanceof.";
  public static final String ROUND_BY_DECISION =
      "Make the result an int decision n of its own, and require n <= value && value < n + 1. To keep the fraction, use double.";
  public static final String KEEP_TYPE = "Keep it an int, a long or a double.";
  public static final String RETURN_CONDITION = "Return the condition, such as: total <= limit";
  public static final String RETURN_NUMBER =
      "Return the number itself. For a condition, use @Probability.";

  public static final String MEMBER_CLASS =
      "Make it a member class, or move the code that uses it to a method that reads no decision.";
  public static final String TEST_FIRST =
      "Test for the case with an if. A policy under which a method throws is ruled out anyway.";
  public static final String PASS_VALUES =
      "Pass it plain data, and read the variables in a method of the model.";
  public static final String SPELL_OUT = "Write the operation out, as in: a = a + b";
  public static final String NOT_PRIVATE = "Remove 'private' from the interface.";

  private Advice() {}

  /** What to write in place of a library call on a decision. */
  public static String insteadOf(String method) {
    return switch (method) {
      case "pow" ->
          "Multiply instead, as in x * x, or look the result up in an array indexed by the decision.";
      case "round", "floor", "ceil", "rint" ->
          "Use Math.floorDiv on integers, or make the result an int decision and tie it to the value with a constraint.";
      case "signum", "compare", "compareTo" ->
          "Write the comparisons out, as in: x > 0 ? 1 : x < 0 ? -1 : 0";
      case "addExact", "subtractExact", "multiplyExact", "negateExact" ->
          "Use the plain operator: an expression that could overflow is refused anyway.";
      case "add", "put", "of", "asList", "sort" ->
          "Keep decided values in a local array, and loop over it.";
      case "forEach", "setAll", "comparing", "comparingInt", "comparingDouble" ->
          "Write it as a for loop, with local variables or a local array.";
      case "summingInt", "summingLong", "summingDouble" ->
          "Use mapToInt or mapToDouble, and then sum().";
      case "print", "println", "printf" ->
          "Remove it. To see values, print the solution or its scenarios.";
      default ->
          "Write it with arithmetic, comparisons, Math.min, max and abs in a method of the model, or look the result up in an array indexed by the decision.";
    };
  }

  /** Suggests the nearest of the real names. */
  public static String nearest(String wrong, Collection<String> names) {
    if (wrong.chars().allMatch(Character::isDigit)) {
      return "Put the value in a field, and give that field's name.";
    }
    return names.stream()
        .min(Comparator.comparingInt(name -> distance(wrong, name)))
        .map(name -> "Did you mean '" + name + "'?")
        .orElse("Add one of that name.");
  }

  /** The number of edits from one name to the other, whatever their case. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.regionMatches(true, i - 1, b, j - 1, 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
