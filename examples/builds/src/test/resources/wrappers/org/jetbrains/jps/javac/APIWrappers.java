package org.jetbrains.jps.javac;

import java.lang.reflect.Proxy;
import java.util.IdentityHashMap;
import java.util.Map;

/** Stands in for IntelliJ's class of this name: a proxy, which only {@code unwrap} sees through. */
public final class APIWrappers {
  private static final Map<Object, Object> WRAPPED = new IdentityHashMap<>();

  public static <T> T wrap(Class<T> type, T inner) {
    Object proxy =
        Proxy.newProxyInstance(
            APIWrappers.class.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> method.invoke(inner, arguments));
    WRAPPED.put(proxy, inner);
    return type.cast(proxy);
  }

  public static <T> T unwrap(Class<? extends T> type, T wrapper) {
    return type.cast(WRAPPED.get(wrapper));
  }
}
