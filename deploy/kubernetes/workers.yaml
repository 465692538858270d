apiVersion: apps/v1
kind: Deployment
metadata:
  name: bjc-worker
spec:
  replicas: 2
  selector:
    matchLabels: {app: bjc-worker}
  template:
    metadata:
      labels: {app: bjc-worker}
    spec:
      containers:
        - name: worker
          image: bjc
          args:
            - worker
            - --connect=bjc-api:4080
            - --api-listen=0.0.0.0:4080
            - --threads=$(CORES)
            - --log-format=json
          env:
            # The exams of finite shoes are kept here, since the home folder cannot be written.
            - {name: XDG_CACHE_HOME, value: /tmp/cache}
            - {name: CORES, valueFrom: {resourceFieldRef: {resource: requests.cpu}}}
          ports:
            - {name: api, containerPort: 4080}
          # One simulator for each core requested. A CPU limit would throttle heartbeats along with them.
          resources:
            requests: {cpu: "2", memory: 512Mi}
          volumeMounts:
            - {name: key, mountPath: /key, readOnly: true}
            - {name: scratch, mountPath: /tmp}
          # The kubelet does not check the certificate, and these two routes need no token.
          startupProbe:
            httpGet: {scheme: HTTPS, port: api, path: /health}
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 60
          livenessProbe:
            httpGet: {scheme: HTTPS, port: api, path: /health}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {scheme: HTTPS, port: api, path: /ready}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      volumes:
        # With only a worker key here, a learner cannot use the API.
        - {name: key, secret: {secretName: bjc-worker-key, defaultMode: 0440}}
        - {name: scratch, emptyDir: {}}
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 45
