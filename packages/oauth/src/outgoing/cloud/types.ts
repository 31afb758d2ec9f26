import type { AnyLogger } from "@kc/log";

export type Cloud = "aws" | "google" | "azure";

export type CloudSource =
  "environment" | "credentials_file" | "web_identity" | "container" | "instance_metadata" | "gcloud" | "az";

export interface DiscoverOptions {
  /** @default all three */
  clouds?: readonly Cloud[];
  /** Where variables are read, `HOME` too, and the environment of gcloud and az. @default process.env */
  env?: Record<string, string | undefined>;
  /** Milliseconds for a metadata service to answer before it is taken to be absent. @default 2000 */
  timeout?: number;
  /** URLs in place of the standard ones and of the variables that replace them. `false` leaves a source out. */
  addresses?: Partial<Record<"awsInstance" | "awsContainer" | "awsSts" | "google" | "azure", string | URL | false>>;
  /** A program, or a program and its first arguments. `false` leaves it out. */
  commands?: Partial<Record<"gcloud" | "az", string | readonly string[] | false>>;
  /** The domains that get the credentials, in place of the cloud's own. `azureStorage` is for the shared key. */
  domains?: Partial<Record<"aws" | "google" | "azureStorage", string | readonly string[]>>;
  /** Azure's resources and the domains of each, in place of `KX_KURL_AZURE_AD_RESOURCES` and the default list. */
  azureResources?: Readonly<Record<string, string | readonly string[]>>;
  /** @default the process-wide `log` */
  logger?: AnyLogger;
}

export interface FoundSource {
  cloud: Cloud;
  source: CloudSource;
  tenant: string;
  domains: string[];
  /** What an Azure token is for. */
  resource?: string;
}

export interface SkippedSource {
  cloud: Cloud;
  source: CloudSource;
  reason: string;
}

/** It holds no secret, so it can be logged whole. */
export interface Discovery {
  found: FoundSource[];
  skipped: SkippedSource[];
}
