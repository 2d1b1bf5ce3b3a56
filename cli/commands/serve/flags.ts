export interface ServeFlags {
  readonly port: number;
  readonly open?: boolean;
}
