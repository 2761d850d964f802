/** Holds each of the UI's writes back. `delays` are used in turn, so that a later write can overtake an earlier one. */
export const delaySaves = (page, delays = [450, 150]) =>
  page.evaluate((delays) => {
    const send = window.fetch;
    let count = 0;
    window.savesUnderWay = 0;
    window.fetch = async (url, init) => {
      if (!init?.headers?.["Idempotency-Key"]) return send(url, init);
      window.savesUnderWay++;
      await new Promise((resolve) => setTimeout(resolve, delays[count++ % delays.length]));
      return send(url, init).finally(() => window.savesUnderWay--);
    };
  }, delays);

export const savesDone = (page) => page.waitForFunction(() => window.savesUnderWay === 0);
