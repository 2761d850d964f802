export const isNotePath = (path: string) => /\.(md|markdown|mdown|mkd|txt|text)$/i.test(path);

export const isDrawingPath = (path: string) => /\.excalidraw$/i.test(path);

export const isHtmlPath = (path: string) => /\.x?html?$/i.test(path);
