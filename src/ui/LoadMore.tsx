import { useEffect, useRef } from "preact/hooks";
import { t } from "../locales/i18n.ts";
import { Button } from "./Button.tsx";

interface Paged {
  hasNextPage: boolean;
  isFetching: boolean;
  isError: boolean;
  fetchNextPage(): unknown;
}

/** Gives a ref for the end of a list, which fetches the next page as it comes near the screen. */
export function useLoadMore<End extends Element>({ hasNextPage, isFetching, isError, fetchNextPage }: Paged) {
  const ref = useRef<End>(null);
  useEffect(() => {
    if (!ref.current || !hasNextPage || isFetching || isError) return;
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && fetchNextPage(), {
      rootMargin: "300px",
    });
    observer.observe(ref.current);
    return () => observer.disconnect();
  }, [hasNextPage, isFetching, isError]);
  return ref;
}

/** `onScroll` is for a list that nothing else lies below. */
export function LoadMore({ query, onScroll }: { query: Paged; onScroll?: boolean }) {
  const ref = useLoadMore<HTMLDivElement>({ ...query, hasNextPage: query.hasNextPage && !!onScroll });
  if (!query.hasNextPage) return null;
  return (
    <div ref={ref}>
      <Button variant="quiet" onClick={() => query.fetchNextPage()}>
        {t("Show more")}
      </Button>
    </div>
  );
}
