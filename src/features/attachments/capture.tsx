import "./capture.css";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../worker/contract/errors.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { isoMinute } from "../../ui/dates.ts";
import { closeDialog, openDialog } from "../../ui/dialogs.ts";
import { t } from "../../ui/i18n.ts";

type Receive = (files: File[]) => void;

export function pickFiles(receive: Receive, attributes: Record<string, string> = { multiple: "" }): void {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  for (const [name, value] of Object.entries(attributes)) input.setAttribute(name, value);
  input.addEventListener("change", () => receive([...(input.files ?? [])]));
  // Safari drops an input that is not in the page before it has answered.
  for (const end of ["change", "cancel"]) input.addEventListener(end, () => input.remove());
  document.body.appendChild(input).click();
}

/** A phone has its own camera app for this. */
export function takePhoto(receive: Receive): void {
  if ("capture" in HTMLInputElement.prototype) pickFiles(receive, { accept: "image/*", capture: "environment" });
  else openDialog(<Camera receive={receive} />);
}

export const recordVoice = (receive: Receive) => openDialog(<Recorder receive={receive} />);

const datedFile = (title: string, extension: string, content: Blob) =>
  new File([content], `${title} ${isoMinute(new Date()).replace("T", " ").replace(":", ".")}.${extension}`, {
    type: content.type.split(";")[0],
  });

function useDevice(constraints: MediaStreamConstraints): { stream?: MediaStream; error?: string } {
  const [state, setState] = useState({});
  useEffect(() => {
    const opening = navigator.mediaDevices.getUserMedia(constraints);
    opening.then(
      (stream) => setState({ stream }),
      (error) =>
        setState({
          error: t("Satchel could not use it ({cause}). Check this site’s permissions.", { cause: messageOf(error) }),
        }),
    );
    return () =>
      void opening.then(
        (stream) => stream.getTracks().map((track) => track.stop()),
        () => {},
      );
  }, []);
  return state;
}

function Camera({ receive }: { receive: Receive }) {
  const { stream, error } = useDevice({ video: { width: { ideal: 1920 } } });
  const video = useRef<HTMLVideoElement>(null);
  const [ready, setReady] = useState(false);

  useEffect(() => void (video.current && Object.assign(video.current, { srcObject: stream })), [stream]);

  async function shoot(): Promise<void> {
    if (!video.current) return;
    const canvas = new OffscreenCanvas(video.current.videoWidth, video.current.videoHeight);
    canvas.getContext("2d")?.drawImage(video.current, 0, 0);
    receive([datedFile(t("Photo"), "jpg", await canvas.convertToBlob({ type: "image/jpeg", quality: 0.92 }))]);
    closeDialog();
  }

  return (
    <Dialog title={t("Camera")}>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      {stream && <video ref={video} class="camera" autoplay muted playsinline onPlaying={() => setReady(true)} />}
      <div class="dialog-actions">
        <Button variant="primary" disabled={!ready} onClick={shoot}>
          {t("Take the photo")}
        </Button>
      </div>
    </Dialog>
  );
}

/** However it closes, what was said is attached, unless it is discarded. */
function Recorder({ receive }: { receive: Receive }) {
  const { stream, error } = useDevice({ audio: true });
  const [seconds, setSeconds] = useState(0);
  const discarded = useRef(false);

  useEffect(() => {
    if (!stream) return;
    const recorder = new MediaRecorder(stream);
    recorder.addEventListener("dataavailable", ({ data }) => {
      const extension = data.type.includes("mp4") ? "m4a" : data.type.includes("ogg") ? "ogg" : "webm";
      if (!discarded.current && data.size > 0) receive([datedFile(t("Voice note"), extension, data)]);
    });
    recorder.start();
    const started = Date.now();
    const timer = setInterval(() => setSeconds(Math.floor((Date.now() - started) / 1000)), 200);
    return () => {
      clearInterval(timer);
      recorder.stop();
    };
  }, [stream]);

  function discard(): void {
    discarded.current = true;
    closeDialog();
  }

  return (
    <Dialog title={t("Microphone")}>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      {stream && (
        <p class="recording" role="timer">{`${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`}</p>
      )}
      <div class="dialog-actions">
        <Button onClick={discard}>{t("Discard")}</Button>
        <Button variant="primary" disabled={!stream} onClick={closeDialog}>
          {t("Stop and attach")}
        </Button>
      </div>
    </Dialog>
  );
}
