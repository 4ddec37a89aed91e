/** Reports the content's height as it changes. */
export function watchHeight(report: (height: number) => void): void {
  const root = document.documentElement;
  let last = { height: 0, viewport: 0 };
  const measure = (): void => {
    const viewport = innerHeight;
    const scrollbar = viewport - root.clientHeight;
    const content = root.scrollHeight > root.clientHeight ? root.scrollHeight : root.getBoundingClientRect().height;
    const height = Math.ceil(content) + scrollbar;
    // Content that is as high as the viewport and a bit more would otherwise grow for ever.
    const followsViewport = last.height > 0 && height - last.height === viewport - last.viewport;
    if (height !== last.height && !followsViewport) report(height);
    last = { height, viewport };
  };
  new ResizeObserver(measure).observe(root);
  // Chrome doesn't run observers in a frame that is out of sight.
  addEventListener("load", measure);
}
